import type { ContentFile } from "./check.js";

// As the last extension, or the one before it: start.sh.j2, start.tmpl.sh.
const templateName =
  /\.(j2|jinja2?|te?mpl|tpl|template|tftpl|gotmpl|erb|ejs|epp|l?eex|hbs|handlebars|mustache|liquid|njk|twig|mako|ftl|vm|tt|stub)(\.\w+)?$|\.(in|cmakein)$/i;
const templateFolder = /(^|\/)([^/]+[-_.]|[_.])?(templates?|skeletons?)\/|\{\{[^/]*\}\}[^/]*\//i;
const placeholder = /\{\{|\{%|<%|@[A-Z_]{3,}@/;

/** Whether a tool makes the real file out of this one. */
export function isTemplate({ path, text }: ContentFile): boolean {
  return templateName.test(path) || (templateFolder.test(path) && placeholder.test(text));
}
