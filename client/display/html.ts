/** HTML that is safe as it stands. Only `html` makes it, so any other text is escaped on its way in. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };

type Content = Markup | string | number | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(textOf).join("");
  return String(content).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template whose values become text, in an element or in a quoted attribute. */
export const html = (template: TemplateStringsArray, ...values: readonly Content[]): Markup =>
  new Markup(String.raw({ raw: template }, ...values.map(textOf)));

export const dataUrl = (mediaType: string, content: Uint8Array | string): string =>
  `data:${mediaType};base64,${Buffer.from(content).toString("base64")}`;
