# An island in the evening sun: a height field from a 16-bit PNG, coloured by the same picture.
plugins:
  - shapes/heightfield
  - shapes/plane
  - readers/png
  - materials/diffuse
  - materials/coated
  - textures/image
  - textures/mix
  - textures/noise
  - textures/threshold
  - lights/sky
  - integrators/path
  - accelerators/bvh
camera: { from: [3.5, -14.5, 3.6], at: [0, 0, 0.45], up: [0, 0, 1], fov: 25 }
image: { width: 960, height: 540, samples: 24 }
integrator: path
denoiser: guided
lights:
  - { type: sky, up: z, elevation: 20, azimuth: 245, intensity: 1.7 }
objects:
  - type: heightfield
    file: data/island.png
    transform: [translate: [-0.5, -0.5, 0], scale: [11, 11, 2]]
    material:
      type: diffuse
      # Sand, forest, rock and snow, each above a ragged height.
      color:
        type: mix
        amount:
          type: threshold
          level: 0.135
          input: &height
            type: mix
            amount: 0.2
            first: { type: image, file: data/island.png, encoding: linear }
            second: { type: noise, size: 0.25 }
        first: "#d8c79c"
        second:
          type: mix
          amount: { type: threshold, level: 0.42, input: *height }
          first: { type: noise, size: 0.12, low: "#24421f", high: "#7c8f45" }
          second:
            type: mix
            amount: { type: threshold, level: 0.66, input: *height }
            first: { type: noise, size: 0.1, low: "#5b5048", high: "#a09484" }
            second: "#f4f6fa"
  - type: plane
    point: [0, 0, 0.06]
    normal: [0, 0, 1]
    material: { type: coated, color: "#1f6f8c", ior: 1.33, roughness: 0.12 }
