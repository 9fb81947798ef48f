export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** Strings become text nodes. Nothing in the page is ever parsed as HTML. */
export function element(tag: string, attributes: Record<string, string>, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** An id as lists and labels show it. Maps often have UUIDs, which would crowd out the names beside them. */
export function shortId(id: string): string {
  return id.replace(/\b([\da-f]{8})(?:-[\da-f]{4}){3}-[\da-f]{12}(?![\da-f])/i, '$1…');
}
