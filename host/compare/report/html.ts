/** Text that is already HTML. Only the `html` tag makes it, so that all other text gets escaped. */
export class Html {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Content = Html | string | number | readonly Content[];

/** A template tag that escapes every value but `Html`, and joins lists. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((source, part, index) => source + render(values[index - 1]) + part));
}

function render(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === "object") return content.map(render).join("");
  return String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** An accelerator's name and settings, with leave to break the line between settings. */
export function label(text: string): Html[] {
  return text.split(/(?=:)/).map((part) => html`${part}<wbr>`);
}

/** The class that gives the `index`th accelerator its colour. */
export function seriesClass(index: number): string {
  return `series-${index % 8}`;
}

export function pngUrl(png: Uint8Array): string {
  return `data:image/png;base64,${png.toBase64()}`;
}
