// The step player. Every step is in the storyboard, so playing needs no server.

import { playerAsText } from "./as_text.js";
import { Camera } from "./camera.js";
import { Canvas } from "./canvas.js";
import { addButton, htmlElement, plainText, pointIn, setRichText } from "../common/elements.js";
import { Gestures, ZOOM_STEP, moveByKey } from "./gestures.js";
import { claimKey, isForTheControl } from "../common/key_focus.js";
import { Headline, Pseudocode, addLegend } from "./narration.js";
import { PanBar } from "./pan_bar.js";
import { SaveMenu } from "./save_menu.js";
import { updateButtons } from "./shape_buttons.js";
import { StepControls } from "./step_controls.js";
import { recall, remember } from "../common/tab_memory.js";
import { TextView } from "../common/text_view.js";

/** @import { Board, Shape } from "./types.js" */
/**
 * @typedef {object} Hooks
 * @property {(pick: string) => void} [onPick] Hears of picks that highlight nothing.
 * @property {(wish: object) => void} [onSave] Asks the server for a file.
 * @property {string} [notice] Stands over the picture, also in full screen.
 * @property {boolean} [fills] Its height is given, and full screen is the page's business.
 * @property {() => void} [onShow]
 */

const MAX_GLIDING = 250;
const MAX_GLIDING_IF_DENSE = 60;
const DENSE_SHAPES = 500;
const WIDEST_BESIDE_CODE = 900;

export class Player {
  /**
   * @param {HTMLElement} root It is emptied, and may stay in full screen from one player to the next.
   * @param {Board} board
   * @param {Hooks} hooks
   * @param {Canvas | null} canvas A still may take over that of the one before it, so that its shapes glide.
   */
  constructor(root, board, hooks = {}, canvas = null) {
    this.root = root;
    this.board = board;
    this.hooks = hooks;
    this.index = -1;
    this.last = board.frames.length - 1;
    this.hasSteps = this.last > 0 && !Object.keys(board.frames[0].jumps).length;
    this.life = new AbortController();
    this.canvas = canvas ?? new Canvas(board);
    this.undo = this.changesBackwards();
    const focused = this.canvas.svg.querySelector(":focus");
    // A screen reader tells only of changes in a region that was there before, so this one outlives the player.
    this.announcer =
      root.querySelector(":scope > .unseen") ??
      htmlElement("p", root, { className: "unseen", ariaLive: "polite" });
    for (const child of [...root.children]) if (child !== this.announcer) child.remove();
    root.className = board.windowWidth > WIDEST_BESIDE_CODE ? "player wide" : "player";
    root.classList.toggle("filling", this.isFilling);
    htmlElement("p", root, {
      className: "notice",
      textContent: hooks.notice ?? "",
      hidden: !hooks.notice,
    });
    this.top = htmlElement("div", root, { className: "controls", hidden: !this.hasSteps });
    this.controls = new StepControls(this.top, this.last, (index) => this.show(index));
    this.headline = new Headline(root, board);
    this.overPicture = htmlElement("div", root);
    const stage = htmlElement("div", root, { className: "stage" });
    const frame = htmlElement("div", stage, { className: "frame" });
    frame.append(this.canvas.svg);
    this.pseudocode = new Pseudocode(stage, board);
    const tools = htmlElement("div", root, { className: "tools" });
    addLegend(tools, board);
    this.picker = this.addOptions(this.hasSteps ? this.top : tools);
    this.camera = new Camera(this.canvas, board, frame, () => this.reflectView());
    this.panBar = new PanBar(stage, this.camera);
    this.buttons = htmlElement("span", tools, { className: "buttons" });
    this.textView = new TextView(root, this.buttons, () => playerAsText(this));
    this.saveMenu = this.addTools(this.buttons);
    this.canvas.onRestyle = () => this.reflectShapes();
    this.listen(frame);
    this.camera.resize(this.isFilling);
    if (focused instanceof SVGElement) focused.focus({ preventScroll: true });
  }

  get isFilling() {
    return this.hooks.fills ?? this.root.matches(":fullscreen");
  }

  /** For each frame, what it overwrites. */
  changesBackwards() {
    /** @type {Map<string, Shape | null>} */
    const current = new Map();
    const undo = this.board.frames.map(({ changes }) =>
      Object.entries(changes).map(([key, shape]) => {
        const before = current.get(key) ?? null;
        current.set(key, shape);
        return /** @type {const} */ ([key, before]);
      }),
    );
    for (const key of [...this.canvas.drawn.keys()])
      if (!current.has(key)) this.canvas.set(key, null);
    this.canvas.svg.classList.toggle("dense", undo[0].length > DENSE_SHAPES);
    return undo;
  }

  destroy() {
    this.controls.pause();
    this.life.abort();
  }

  /** @param {HTMLElement} row */
  addOptions(row) {
    const { board, canvas } = this;
    const picker = htmlElement("select", row, {
      ariaLabel: "Highlight",
      hidden: !Object.keys(board.picks).length,
    });
    for (const [pick, name] of [["", "Highlight…"], ...Object.entries(board.picks)])
      picker.add(new Option(name, pick));
    picker.onchange = () => this.highlight(picker.value || null);
    for (const [name, [text, startsOn]] of Object.entries(board.switches)) {
      const label = htmlElement("label", row, { className: "switch" });
      const topic = `switches:${board.title}`,
        remembered = recall(topic)[name];
      canvas.switches[name] ??= remembered ? remembered === "true" : startsOn;
      const box = htmlElement("input", label, {
        type: "checkbox",
        name,
        checked: canvas.switches[name],
      });
      label.append(` ${text}`);
      box.onchange = () => {
        canvas.switches[name] = box.checked;
        remember(topic, name, String(box.checked));
        canvas.restyleAll();
      };
    }
    return picker;
  }

  /** @param {HTMLElement} row */
  addTools(row) {
    const { camera, root } = this;
    addButton(row, "−", () => camera.zoom(1 / ZOOM_STEP), "Zoom out (-)").ariaLabel = "Zoom out";
    addButton(row, "+", () => camera.zoom(ZOOM_STEP), "Zoom in (+)").ariaLabel = "Zoom in";
    addButton(row, "Fit", () => camera.fit(), "The whole picture, or back to this step's part (0)");
    const saveMenu = new SaveMenu(row, this);
    const toggle = () =>
      document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen();
    addButton(row, "Full screen", toggle).hidden =
      !document.fullscreenEnabled || Boolean(this.hooks.fills);
    return saveMenu;
  }

  /** @param {HTMLElement} frame */
  listen(frame) {
    const { canvas, root } = this,
      { signal } = this.life;
    const gestures = new Gestures(this.camera, signal);
    const tip = htmlElement("div", root, { className: "tip", hidden: true });
    canvas.svg.addEventListener(
      "click",
      (event) => {
        if (!gestures.moved) this.activate(canvas.drawnAt(event.target)?.group.dataset.key ?? "");
      },
      { signal },
    );
    canvas.svg.addEventListener(
      "keydown",
      (event) => {
        const key = canvas.drawnAt(event.target)?.group.dataset.key;
        if (!key || (event.key !== "Enter" && event.key !== " ")) return;
        event.preventDefault();
        this.activate(key);
      },
      { signal },
    );
    canvas.svg.addEventListener(
      "focusin",
      ({ target }) => {
        const drawn = canvas.drawnAt(target);
        if (drawn?.group.matches(":focus-visible")) this.camera.reveal(drawn.shape);
      },
      { signal },
    );
    document.addEventListener(
      "fullscreenchange",
      () => root.classList.toggle("filling", this.isFilling),
      { signal },
    );
    canvas.svg.addEventListener("pointerleave", () => (tip.hidden = true), { signal });
    canvas.svg.addEventListener(
      "pointermove",
      (event) => {
        setRichText(tip, canvas.drawnAt(event.target)?.shape.tip ?? "");
        tip.hidden = !tip.textContent || event.buttons > 0;
        const { x, y } = pointIn(root, event);
        Object.assign(tip.style, {
          left: `${Math.max(0, Math.min(x + 12, root.offsetWidth - 240))}px`,
          top: `${y + 18}px`,
        });
      },
      { signal },
    );
    document.addEventListener("keydown", (event) => this.takeKey(event), { capture: true, signal });
    const observer = new ResizeObserver(() => requestAnimationFrame(() => this.followSize(frame)));
    observer.observe(frame);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** @param {HTMLElement} frame */
  followSize(frame) {
    const { width, height } = this.camera.size;
    const changed =
      frame.clientWidth !== width || frame.clientHeight !== height || !frame.style.height;
    if (changed && !this.life.signal.aborted) this.camera.resize(this.isFilling);
  }

  /** One finger scrolls the page, unless there is more of the picture above or below. */
  reflectView() {
    const { canvas, board } = this;
    canvas.svg.classList.toggle("movable", !this.camera.showsWhole);
    canvas.svg.classList.toggle("tall", canvas.view.height < board.height - 1);
    this.panBar.update();
  }

  reflectShapes() {
    updateButtons(this.canvas, this.board);
    this.textView.refresh();
  }

  /** @param {string} key Of the shape that was clicked, or blank for the background. */
  activate(key) {
    this.pick(this.canvas.drawn.get(key)?.shape.pick ?? null);
  }

  /** @param {import("./types.js").PlayerState} state */
  restore({ step, highlight, switches }) {
    for (const box of this.root.querySelectorAll("input"))
      if (box.name in switches) box.checked = this.canvas.switches[box.name] = switches[box.name];
    if (step || this.index < 0) this.show((step ?? 1) - 1);
    this.highlight(highlight && this.canHighlight(highlight) ? highlight : null);
  }

  /** @returns {import("./types.js").PlayerState} With the switches that differ from the board's. */
  get state() {
    const changed = Object.entries(this.canvas.switches).filter(
      ([name, isOn]) => this.board.switches[name]?.[1] === !isOn,
    );
    return {
      step: this.hasSteps ? this.index + 1 : null,
      highlight: this.canvas.picked,
      switches: Object.fromEntries(changed),
    };
  }

  /** @param {string} pick */
  canHighlight(pick) {
    return (
      pick in this.board.picks ||
      [...this.canvas.drawn.values()].some(({ shape }) => shape.tags?.includes(pick))
    );
  }

  /** @param {string | null} pick */
  highlight(pick) {
    this.canvas.picked = pick;
    this.picker.value = pick && pick in this.board.picks ? pick : "";
    this.canvas.restyleAll();
  }

  /**
   * A pick that some shape carries is highlighted here; any other is a request to the page.
   * @param {string | null} pick
   */
  pick(pick) {
    const jump = this.board.frames[this.index].jumps[pick ?? ""];
    if (jump !== undefined) this.show(jump);
    else if (pick === null || pick === this.canvas.picked) this.highlight(null);
    else if (this.canHighlight(pick)) this.highlight(pick);
    else this.hooks.onPick?.(pick);
  }

  /**
   * A player with steps hears keys anywhere on the page, and a still only while it has the focus.
   * @param {KeyboardEvent} event
   */
  takeKey(event) {
    const { root, hasSteps } = this,
      isInside = event.composedPath().includes(root) || this.isFilling;
    if (
      !root.offsetWidth ||
      !(isInside || hasSteps) ||
      isForTheControl(event) ||
      root.closest("[inert]") ||
      document.querySelector("dialog:modal")
    )
      return;
    if (moveByKey(this.camera, event, hasSteps) || (hasSteps && this.controls.takeKey(event.key)))
      claimKey(event);
  }

  /** @param {number} wanted */
  show(wanted) {
    const index = Math.max(0, Math.min(this.last, wanted || 0)),
      { frames } = this.board,
      { svg } = this.canvas;
    /** @type {Map<string, Shape | null>} */
    const changes = new Map();
    for (let at = this.index + 1; at <= index; at++) {
      for (const [key, shape] of Object.entries(frames[at].changes)) changes.set(key, shape);
    }
    for (let at = this.index; at > index; at--)
      for (const [key, shape] of this.undo[at]) changes.set(key, shape);
    const isNeighbour = this.index >= 0 && Math.abs(index - this.index) === 1;
    const mostGliding = svg.classList.contains("dense") ? MAX_GLIDING_IF_DENSE : MAX_GLIDING;
    svg.classList.toggle("gliding", !this.hasSteps || (isNeighbour && changes.size < mostGliding));
    svg.style.setProperty("--glide", `${Math.min(500, 600 / this.controls.speed)}ms`);
    this.index = index;
    this.camera.follow(frames[index].subject, isNeighbour && this.controls.speed < 4);
    changes.forEach((shape, key) => this.canvas.set(key, shape));
    this.headline.show(frames[index]);
    this.pseudocode.show(frames[index]);
    this.controls.reflect(index);
    this.reflectShapes();
    const { caption, facts } = frames[index],
      place = this.hasSteps ? `Step ${index + 1} of ${this.last + 1}.` : "";
    this.announcer.textContent = [
      place,
      plainText(caption),
      ...facts.map(([name, value]) => `${name}: ${value}.`),
    ]
      .join(" ")
      .trim();
    this.hooks.onShow?.();
  }
}
