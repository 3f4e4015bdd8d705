const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", '#x27': "'", '#x3D': '=', '#x60': '`' };

export const unescaped = (text) => text.replace(/&(#?\w+);/g, (all, name) => ENTITIES[name] ?? all);

/** What a reader sees of some HTML, on one line. */
export function textOf(html) {
  const visible = html.replace(/<(script|style)>.*?<\/\1>/gs, '').replace(/<\/?(bdi|sup)>/g, '');
  return unescaped(visible.replace(/<[^>]*>/g, ' '))
    .replace(/\s+/g, ' ')
    .trim();
}

/** The body rows of the first table whose caption matches, as text. */
export function tableRows(html, caption) {
  const table = html
    .split('<div class="table')
    .slice(1)
    .find((part) => caption.test(textOf(part.split('<table>')[0])));
  const body = /<tbody>(.*?)<\/tbody>/s.exec(table ?? '')?.[1] ?? '';
  return [...body.matchAll(/<tr>(.*?)<\/tr>/g)].map(([, row]) =>
    [...row.matchAll(/<td.*?<\/td>/g)].map(([cell]) => textOf(cell)),
  );
}

export const figureKeys = (html) => [...html.matchAll(/<figure data-key="([^"]*)"/g)].map(([, key]) => key);

/** The values behind a figure's first plot, by the trace's label and then the point's name. */
export function plotValues(html, key) {
  const [, json] = /data-values="([^"]*)"/.exec(html.slice(html.indexOf(`<figure data-key="${key}"`)));
  const { x, traces } = JSON.parse(unescaped(json));
  const names = x.split('\n');
  return Object.fromEntries(
    traces.map(({ label, y }) => [label, Object.fromEntries(names.map((name, i) => [name, y[i]]))]),
  );
}
