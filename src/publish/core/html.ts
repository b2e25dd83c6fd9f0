import { randomBytes } from 'node:crypto';
import { JSDOM, VirtualConsole } from 'jsdom';
import { type Attributes, type Child, filled } from '../../explorer/page/dom.js';

export type { Child };

// The silent console keeps jsdom's remarks on other people's style sheets from the user.
const { window } = new JSDOM('', { virtualConsole: new VirtualConsole() });
export const inertWindow = window as unknown as Window & typeof globalThis;
const inertDocument: Document = inertWindow.document;

export function element(tag: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement {
  return filled(inertDocument.createElement(tag), attributes, children);
}

export function fold(className: string, summary: string, open: boolean, ...content: Child[]): HTMLElement {
  return element('details', { class: `tj-fold ${className}`, open }, element('summary', {}, summary), ...content);
}

export function joined(items: Child[], separator: string): Child[] {
  return items.filter(Boolean).flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

export function copyOfContent(node: Node): Node[] {
  const copy = node.cloneNode(true) as Element;
  for (const link of copy.querySelectorAll('a')) link.replaceWith(...link.childNodes);
  for (const named of copy.querySelectorAll('[id]')) named.removeAttribute('id');
  return [...copy.childNodes];
}

export function textNodes(root: Node): Text[] {
  const walker = inertDocument.createTreeWalker(root, inertWindow.NodeFilter.SHOW_TEXT);
  const nodes: Text[] = [];
  while (walker.nextNode()) nodes.push(walker.currentNode as Text);
  return nodes;
}

export function isBlank(node: Node): boolean {
  return node.nodeName === '#text' && node.textContent?.trim() === '';
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A word that no notebook can contain. It marks what is set aside and put back, and never reaches a page. */
export const MARK = `m${randomBytes(8).toString('hex')}`;

/** Markup from KaTeX or the highlighter. It rides in a comment, because parsing it would take most of a build. */
export function trusted(html: string): Node {
  return inertDocument.createComment(`${MARK}${Buffer.from(html).toString('base64')}`);
}

export function serialise(node: Element): string {
  const packed = new RegExp(`<!--${MARK}([^-]*)-->`, 'g');
  return node.outerHTML.replace(packed, (_, html: string) => Buffer.from(html, 'base64').toString());
}
