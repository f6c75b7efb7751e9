// This module sends messages from a script to its Streamlit page. ui/messages.py is the other side.
//
// Streamlit keeps only a component's latest value, so one message could overwrite another before
// the server has seen it. Each value therefore lists all messages that are not yet acknowledged.
// The server handles each of them once, and in order.

/**
 * @typedef {object} Receipts What the server adds to the data of every component.
 * @property {string} session The name of the server's session.
 * @property {Record<string, number>} handled The number of the last handled message, by sender.
 */
/**
 * @template Data
 * @typedef {object} Component What Streamlit passes to a script when it has new data for it.
 * @property {Data & Receipts} data
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 */
/** @typedef {{kind: string} & Record<string, unknown>} Message */

/** The messages of one script. Call `connect` before the first `send`. */
export class Outbox {
  constructor() {
    this.sender = Math.random().toString(36).slice(2);
    this.sentCount = 0;
    this.session = "";
    /**
     * These messages are not yet acknowledged. Each comes with its number and its time of sending.
     * @type {[number, number, Message][]}
     */
    this.pending = [];
    /** @type {(name: string, value: unknown) => void} */
    this.setStateValue = () => {};
  }

  /**
   * Drop the messages that the server has handled. Call this whenever the script gets new data.
   * A new session drops them all, because they refer to the state of the previous one.
   * @param {Component<unknown>} component
   */
  connect({ data, setStateValue }) {
    if (data.session === this.session) {
      const lastHandled = data.handled[this.sender] ?? 0;
      this.pending = this.pending.filter(([number]) => number > lastHandled);
    } else {
      this.pending = [];
    }
    this.session = data.session;
    this.setStateValue = setStateValue;
  }

  /**
   * Send a message, which also makes the page run again.
   * @param {Message} message
   */
  send(message) {
    this.sentCount++;
    this.pending.push([this.sentCount, performance.now(), message]);
    this.setStateValue("outbox", {
      sender: this.sender,
      session: this.session,
      messages: [...this.pending],
    });
  }

  /** Whether the server's data may be older than what the user has done since. */
  get hasPendingMessages() {
    return this.pending.length > 0;
  }
}
