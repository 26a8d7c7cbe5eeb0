import { InputError } from "../../../../core/mod.ts";
import { quote } from "../../../../kit/parsing.ts";
import { type Channel, type Part, unsupported } from "./header.ts";

/** What renderers call the finished picture among their other passes. */
const BEAUTY = /(^|\.)(combined|beauty|rgba?|colou?r)$/i;

/** Channels such as `diffuse.R`, `diffuse.G` and `diffuse.B`. */
export interface Layer {
  /** The part's name and the channels' prefix. */
  readonly name: string;
  readonly part: Part;
  /** Red, green and blue, which for a grey are one channel. */
  readonly colors: readonly Channel[];
  readonly alpha: Channel | undefined;
  /** The lowest is the likeliest to be the picture. */
  readonly rank: number;
}

function layersOf(part: Part): Layer[] {
  const groups = Map.groupBy(part.channels, ({ name }) => name.slice(0, name.lastIndexOf(".") + 1));
  return [...groups].flatMap(([prefix, channels]) => {
    const find = (pattern: RegExp): Channel | undefined =>
      channels.find(({ name }) => pattern.test(name.slice(prefix.length)));
    const rgb = [/^r(ed)?$/i, /^g(reen)?$/i, /^b(lue)?$/i].map(find),
      isColor = !rgb.includes(undefined);
    // Beside an X, Y is a coordinate and no luminance.
    const grey = channels.length === 1 ? channels[0] : !find(/^x$/i) && find(/^(y|l|luma)$/i);
    if (!isColor && !grey) return [];
    const name = prefix.slice(0, -1) || part.name;
    const colors = (isColor ? rgb : [grey, grey, grey]) as Channel[];
    const rank = (isColor ? 0 : 3) + (BEAUTY.test(name) || name === "" ? 0 : prefix ? 2 : 1);
    return [{
      name,
      part,
      colors,
      alpha: channels.length > 1 ? find(/^a(lpha)?$/i) : undefined,
      rank,
    }];
  });
}

/** The layer that is most likely the picture, and whether others were as likely. */
export function chooseLayer(parts: readonly Part[]): { layer: Layer; guessed: boolean } {
  const [layer, next] = parts.filter(({ deep }) => !deep).flatMap(layersOf).sort((a, b) =>
    a.rank - b.rank
  );
  if (layer) return { layer, guessed: next?.rank === layer.rank };
  if (parts.some(({ deep }) => deep)) throw unsupported("deep data");
  const names = parts.flatMap(({ channels }) => channels.map(({ name }) => name)).join(", ");
  throw new InputError(`expected channels R, G and B, or Y, found ${quote(names)}`);
}
