/** A frame as a notebook shows it. Styles are inline and name no colour, so they suit any theme and survive sanitising. */

import type { Field } from "../../catalogue/stages.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Relation } from "../../plan/relations.js";
import { fieldsOf } from "../columns.js";
import { html, type Markup } from "../html.js";
import type { MimeBundle } from "../notebook/kernel.js";
import { schemaText, typeLabel } from "../schema-text.js";
import { counted } from "../tile-summary.js";
import { type Cell, isNumeric } from "./cell.js";
import { firstRows } from "./first-rows.js";
import { THUMBNAIL_PIXELS } from "./thumbnail.js";

const ROWS = 10;
const TYPE_WIDTH = 32;
const FAINT = "opacity: 0.6; font-weight: normal";

export async function tableOutput(compiler: Compiler, relation: Relation): Promise<MimeBundle> {
  const fields = await fieldsOf(compiler, relation);
  const root = await compiler.compile(relation);
  const isStream = (await compiler.connection.analyze({ isStreaming: { plan: { root } } })).isStreaming?.isStreaming;
  const rows = isStream ? [] : await firstRows(compiler, relation, fields, ROWS + 1);

  const count = rows.length > ROWS ? `The first ${ROWS} rows` : counted(rows.length, "row");
  const caption = `${isStream ? "A stream" : count}, ${counted(fields.length, "column")}`;
  const body = rows.slice(0, ROWS).map((row) => html`<tr>${row.map((cell, at) => cellHtml(cell, fields[at]))}</tr>`);
  const table = html`<table><thead><tr>${fields.map(heading)}</tr></thead><tbody>${body}</tbody></table>`;
  // Without these classes, MathJax would take text between dollar signs for a formula.
  const whole = html`<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">${table}<p style="${FAINT}">${caption}</p></div>`;
  return { "text/html": whole.text, "text/plain": schemaText(fields) };
}

const styleOf = ({ type }: Field): string =>
  `text-align: ${isNumeric(type) ? "right" : "left"}; white-space: pre; max-width: none`;

function heading(field: Field): Markup {
  const type = typeLabel(field.type);
  const short = type.length > TYPE_WIDTH ? `${type.slice(0, TYPE_WIDTH)}…` : type;
  return html`<th style="${styleOf(field)}">${field.name}<br><small title="${type}" style="${FAINT}">${short}</small></th>`;
}

function cellHtml({ text, thumbnail }: Cell, field: Field): Markup {
  const words = text ?? html`<span style="${FAINT}">NULL</span>`;
  if (!thumbnail) return html`<td style="${styleOf(field)}">${words}</td>`;
  const inRow = "display: inline-block; vertical-align: middle";
  const size = `max-width: ${THUMBNAIL_PIXELS}px; max-height: ${THUMBNAIL_PIXELS}px; margin: 0 8px 0 0`;
  const image = html`<img src="${thumbnail}" alt="" style="${inRow}; ${size}">`;
  return html`<td style="${styleOf(field)}">${image}<span style="${inRow}">${words}</span></td>`;
}
