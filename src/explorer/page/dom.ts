export type Child = Node | string | false | undefined;
/** A string is the class alone. True gives an attribute with no value, and false leaves it out. */
export type Attributes = string | Record<string, string | number | boolean | undefined>;

/** Strings among the children are text, never markup. */
export function filled<Made extends Element>(node: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(typeof attributes === 'string' ? { class: attributes } : attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? '' : String(value));
  }
  node.append(...children.filter((child): child is Node | string => Boolean(child)));
  return node;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Leaves equal text alone, so that a selection lasts and a screen reader stays quiet. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

export function keyEntry(mark: 'dot' | 'line', colour: string, ...label: Child[]): HTMLElement {
  const swatch = html('i', mark);
  swatch.style.backgroundColor = colour;
  return html('span', 'entry', swatch, ...label);
}
