export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function newDiv(className: string): HTMLDivElement {
  return Object.assign(document.createElement("div"), { className });
}
