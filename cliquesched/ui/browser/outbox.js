// Messages to the page, each delivered once and in order. ui/messages.py is the other side.

/** @typedef {{session: string, handled: Record<string, number>}} Receipts */
/**
 * @template Data
 * @typedef {{data: Data & Receipts, parentElement: HTMLElement, setStateValue: (name: string, value: unknown) => void}} Component
 */
/** @typedef {{kind: string} & Record<string, unknown>} Message */

export class Outbox {
  constructor() {
    this.sender = Math.random().toString(36).slice(2);
    this.count = 0;
    this.session = "";
    /** @type {[number, number, Message][]} Each with its number and time. */
    this.waiting = [];
    /** @type {(name: string, value: unknown) => void} */
    this.deliver = () => {};
  }

  /** @param {Component<unknown>} component Whenever the page has run. */
  connect({ data, setStateValue }) {
    const handled = data.session === this.session ? (data.handled[this.sender] ?? 0) : Infinity;
    this.waiting = this.waiting.filter(([number]) => number > handled);
    this.session = data.session;
    this.deliver = setStateValue;
  }

  /** @param {Message} message */
  send(message) {
    this.waiting.push([++this.count, performance.now(), message]);
    this.deliver("outbox", {
      sender: this.sender,
      session: this.session,
      messages: [...this.waiting],
    });
  }
}
