import { assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import type { ImageSettings } from "../../../host/manifest/description.ts";
import { Film } from "../../../host/render/film.ts";
import type { Task } from "../../../host/render/tile_grid.ts";
import { seeded } from "../../_support/random.ts";

const WIDTH = 70, HEIGHT = 33;
const newFilm = (samples: number) =>
  new Film({ width: WIDTH, height: HEIGHT, samples } as ImageSettings);

/** Sample i of the pixel numbered p is p + i / 3, in every channel. */
function resultOf({ left, top, width, height, first, count }: Task) {
  const pixels = Float32Array.from({ length: 4 * width * height }, (_, at) => {
    const x = left + (at >> 2) % width, y = top + Math.floor((at >> 2) / width);
    return y * WIDTH + x + (first + (count - 1) / 2) / 3;
  });
  const rays = {
    eye: width * height * count,
    eyeHits: 0,
    reflect: 0,
    refract: 0,
    shadow: 0,
    diffuse: 0,
  };
  return { pixels, rays, invalid: 0 };
}

function filled(samples: number, arrange = (tasks: Task[]) => tasks) {
  const film = newFilm(samples);
  for (const task of arrange([...film.remaining()])) {
    const result = resultOf(task);
    film.add(task, result);
    result.pixels.fill(NaN); // An executor reuses them.
  }
  return film;
}

describe("the film", () => {
  it("holds the mean of exactly the samples that were asked for", () => {
    for (const samples of [1, 2, 3, 8, 9, 16, 17, 50]) {
      const film = filled(samples);
      assertEquals([film.progress, film.samples, film.rays.eye], [
        1,
        samples,
        WIDTH * HEIGHT * samples,
      ]);
      film.pixels.forEach((value, at) =>
        assertAlmostEquals(value, (at >> 2) + (samples - 1) / 6, 1e-3)
      );
    }
  });

  it("calls rows final exactly when they and all above have every sample", () => {
    const film = newFilm(3), random = seeded(3), done = filled(3).pixels;
    const tasks = [...film.remaining()].map((task) => ({ task, key: random() }));
    for (const { task } of tasks.sort((a, b) => a.key - b.key)) {
      film.add(task, resultOf(task));
      const unfinished = film.pixels.findIndex((value, at) => value !== done[at]);
      assertEquals(film.finalRows, unfinished < 0 ? HEIGHT : Math.floor(unfinished / 4 / WIDTH));
    }
  });

  it("has the same bits if results come in any order, or twice", () => {
    const random = seeded(2), inOrder = filled(50);
    const shuffle = (tasks: Task[]) =>
      [...tasks, ...tasks].map((task) => ({ task, key: random() }))
        .sort((a, b) => a.key - b.key).map(({ task }) => task);
    for (const arrange of [shuffle, shuffle, (tasks: Task[]) => tasks.toReversed()]) {
      const { pixels, rays } = filled(50, arrange);
      assertEquals([pixels, rays], [inOrder.pixels, inOrder.rays]);
    }
  });
});
