// The player shows a storyboard, and lets the user step through it, zoom, highlight and save.
// Every step is in the storyboard, so playing needs no server.
//
// This class puts the parts together. The canvas draws the shapes, the camera chooses the view,
// and the step controls choose the frame. quiz/asking_player.js adds questions.

import { addButton, htmlElement, plainText } from "../common/elements.js";
import { clamp } from "../common/geometry.js";
import { claimKey, isForTheControl } from "../common/key_focus.js";
import { recall, remember } from "../common/tab_memory.js";
import { TextView } from "../common/text_view.js";
import { playerAsText } from "./as_text.js";
import { Camera } from "./camera.js";
import { Canvas } from "./canvas.js";
import { Gestures, ZOOM_STEP, handleCameraKey } from "./gestures.js";
import { Headline, Pseudocode, addLegend } from "./narration.js";
import { PanBar } from "./pan_bar.js";
import { SaveMenu } from "./save_menu.js";
import { updateShapeButtons } from "./shape_buttons.js";
import { StepControls } from "./step_controls.js";
import { Timeline } from "./timeline.js";
import { addShapeTooltip } from "./tooltip.js";

/** @import { Board, Frame, PlayerState } from "./types.js" */
/**
 * @typedef {object} PlayerOptions
 * @property {(pick: string) => void} [onPick] It is told of picks that highlight nothing.
 * @property {(request: object) => void} [onSave] It asks the server for a file.
 * @property {() => void} [onShow] It is called whenever a frame has been shown.
 * @property {string} [notice] This text stands over the picture, also in full screen.
 * @property {boolean} [fills] Whether the page sets the player's height and handles full screen.
 */

// Animating many shapes is slow, so they glide only if fewer than this many change. The limit is
// lower for a dense picture, which is one whose first frame has more than the given number.
const MAX_GLIDING_SHAPES = 250;
const MAX_GLIDING_SHAPES_IF_DENSE = 60;
const DENSE_SHAPE_COUNT = 500;
// A glide lasts this long at normal speed, but never longer than the maximum.
const GLIDE_MILLISECONDS = 600;
const MAX_GLIDE_MILLISECONDS = 500;
// From this speed on, the camera jumps instead of moving.
const CAMERA_JUMP_SPEED = 4;
// A wider picture has its pseudocode under it.
const MAX_WIDTH_BESIDE_CODE = 900;

/**
 * Empties the root, except for its live region, which is returned. A screen reader announces only
 * changes in a region that was there before, so the region is kept from one player to the next.
 * @param {HTMLElement} root
 */
function clearButForAnnouncer(root) {
  const announcer =
    root.querySelector(":scope > .unseen") ??
    htmlElement("p", root, { className: "unseen", ariaLive: "polite" });
  for (const child of [...root.children]) {
    if (child !== announcer) child.remove();
  }
  return announcer;
}

export class Player {
  /**
   * Builds the player. It shows no frame until `show` or `restore` is called.
   * @param {HTMLElement} root It is emptied. Using the same root again keeps it in full screen.
   * @param {Board} board
   * @param {PlayerOptions} options
   * @param {Canvas | null} canvas With an earlier player's canvas, shapes glide from their places.
   */
  constructor(root, board, options = {}, canvas = null) {
    this.root = root;
    this.board = board;
    this.options = options;
    /** This is the index of the frame that is shown, or −1 before the first is. */
    this.index = -1;
    this.lastIndex = board.frames.length - 1;
    // Frames that are reached by jumps are alternatives rather than steps.
    const hasJumps = Object.keys(board.frames[0].jumps).length > 0;
    this.hasSteps = this.lastIndex > 0 && !hasJumps;
    /** This is aborted when the player is destroyed, which removes its listeners. */
    this.life = new AbortController();
    this.timeline = new Timeline(board.frames);
    this.isDense = Object.keys(board.frames[0].changes).length > DENSE_SHAPE_COUNT;
    this.canvas = canvas ?? new Canvas(board);
    this.prepareCanvas();
    const focusedShape = this.canvas.svg.querySelector(":focus");

    this.announcer = clearButForAnnouncer(root);
    root.className = board.windowWidth > MAX_WIDTH_BESIDE_CODE ? "player wide" : "player";
    this.updateFilling();
    const { notice = "" } = options;
    htmlElement("p", root, { className: "notice", textContent: notice, hidden: !notice });
    /** This is the row of controls over the picture. */
    this.top = htmlElement("div", root, { className: "controls", hidden: !this.hasSteps });
    this.controls = new StepControls(this.top, this.lastIndex, (index) => this.show(index));
    this.headline = new Headline(root, board);
    this.quizArea = htmlElement("div", root);

    const stage = htmlElement("div", root, { className: "stage" });
    const viewport = htmlElement("div", stage, { className: "frame" });
    viewport.append(this.canvas.svg);
    this.pseudocode = new Pseudocode(stage, board);
    this.camera = new Camera(this.canvas, board, viewport, () => this.handleViewChange());
    this.panBar = new PanBar(stage, this.camera);

    const tools = htmlElement("div", root, { className: "tools" });
    addLegend(tools, board);
    const optionsRow = this.hasSteps ? this.top : tools;
    this.highlightList = this.addHighlightList(optionsRow);
    this.addSwitches(optionsRow);
    /** This holds the buttons from "As text" to "Full screen". */
    this.buttons = htmlElement("span", tools, { className: "buttons" });
    this.textView = new TextView(root, this.buttons, () => playerAsText(this));
    this.addZoomButtons();
    this.saveMenu = new SaveMenu(this.buttons, this);
    this.addFullScreenButton();

    this.canvas.onRestyle = () => this.updateAccessibleViews();
    this.gestures = new Gestures(this.camera, this.life.signal);
    addShapeTooltip(root, this.canvas, this.life.signal);
    this.addListeners();
    this.camera.resize(this.isFilling);
    if (focusedShape instanceof SVGElement) focusedShape.focus({ preventScroll: true });
  }

  /** This says whether the player's height is given, by the page or by full screen. */
  get isFilling() {
    return this.options.fills ?? this.root.matches(":fullscreen");
  }

  /** Stops playing and removes the listeners. The elements stay where they are. */
  destroy() {
    this.controls.pause();
    this.life.abort();
  }

  /** Removes the shapes of an earlier player that this board has no use for. */
  prepareCanvas() {
    const { canvas } = this;
    for (const key of [...canvas.drawn.keys()]) {
      if (!this.timeline.usesKey(key)) canvas.set(key, null);
    }
    canvas.svg.classList.toggle("dense", this.isDense);
  }

  /** @param {HTMLElement} row */
  addHighlightList(row) {
    const picks = Object.entries(this.board.picks);
    const list = htmlElement("select", row, { ariaLabel: "Highlight", hidden: !picks.length });
    list.add(new Option("Highlight…", ""));
    for (const [pick, label] of picks) {
      list.add(new Option(label, pick));
    }
    list.onchange = () => this.highlight(list.value || null);
    return list;
  }

  /**
   * Adds a checkbox for each switch. Its state is remembered for boards with the same title.
   * @param {HTMLElement} row
   */
  addSwitches(row) {
    const { board, canvas } = this;
    const topic = `switches:${board.title}`;
    for (const [name, [text, startsOn]] of Object.entries(board.switches)) {
      const remembered = recall(topic)[name];
      canvas.switches[name] ??= remembered ? remembered === "true" : startsOn;
      const label = htmlElement("label", row, { className: "switch" });
      const checked = canvas.switches[name];
      const checkbox = htmlElement("input", label, { type: "checkbox", name, checked });
      label.append(` ${text}`);
      checkbox.onchange = () => {
        canvas.switches[name] = checkbox.checked;
        remember(topic, name, String(checkbox.checked));
        canvas.restyleAll();
      };
    }
  }

  addZoomButtons() {
    const { buttons, camera } = this;
    const zoomOut = addButton(buttons, "−", () => camera.zoom(1 / ZOOM_STEP), "Zoom out (-)");
    zoomOut.ariaLabel = "Zoom out";
    const zoomIn = addButton(buttons, "+", () => camera.zoom(ZOOM_STEP), "Zoom in (+)");
    zoomIn.ariaLabel = "Zoom in";
    const fitTitle = "The whole picture, or back to this step's part (0)";
    addButton(buttons, "Fit", () => camera.fit(), fitTitle);
  }

  addFullScreenButton() {
    const toggle = () =>
      document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen();
    const button = addButton(this.buttons, "Full screen", toggle);
    button.hidden = !document.fullscreenEnabled || Boolean(this.options.fills);
  }

  addListeners() {
    const { svg } = this.canvas;
    const { signal } = this.life;
    svg.addEventListener("click", (event) => this.handleClick(event), { signal });
    svg.addEventListener("keydown", (event) => this.handleKeyOnShape(event), { signal });
    svg.addEventListener("focusin", (event) => this.revealFocusedShape(event), { signal });
    document.addEventListener("fullscreenchange", () => this.updateFilling(), { signal });
    const capturing = { capture: true, signal };
    document.addEventListener("keydown", (event) => this.handleKey(event), capturing);
    // Resizing changes the viewport's height, which must not happen inside the observer's callback.
    const observer = new ResizeObserver(() => requestAnimationFrame(() => this.handleResize()));
    observer.observe(this.camera.viewport);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** @param {MouseEvent} event */
  handleClick(event) {
    if (this.gestures.isDrag) return;
    this.activate(this.canvas.findDrawn(event.target)?.key ?? "");
  }

  /**
   * Lets Enter and Space act as a click on the focused shape.
   * @param {KeyboardEvent} event
   */
  handleKeyOnShape(event) {
    const drawn = this.canvas.findDrawn(event.target);
    if (!drawn || (event.key !== "Enter" && event.key !== " ")) return;
    event.preventDefault();
    this.activate(drawn.key);
  }

  /** @param {FocusEvent} event */
  revealFocusedShape(event) {
    const drawn = this.canvas.findDrawn(event.target);
    if (drawn?.group.matches(":focus-visible")) this.camera.reveal(drawn.shape);
  }

  /**
   * Handles the keys for stepping and zooming. A player with steps hears them anywhere on the page,
   * and any other only while it has the focus or fills its space.
   * @param {KeyboardEvent} event
   */
  handleKey(event) {
    const { root, hasSteps } = this;
    const isListening = hasSteps || this.isFilling || event.composedPath().includes(root);
    if (!isListening || !root.offsetWidth || isForTheControl(event)) return;
    if (root.closest("[inert]") || document.querySelector("dialog:modal")) return;
    if (handleCameraKey(this.camera, event, hasSteps)) {
      claimKey(event);
    } else if (hasSteps && this.controls.handleKey(event.key)) {
      claimKey(event);
    }
  }

  updateFilling() {
    this.root.classList.toggle("filling", this.isFilling);
  }

  /** Resizes the camera, unless it was the camera that gave the viewport its present size. */
  handleResize() {
    if (this.life.signal.aborted) return;
    const { viewport, size } = this.camera;
    const hasChanged = viewport.clientWidth !== size.width || viewport.clientHeight !== size.height;
    if (hasChanged || !viewport.style.height) this.camera.resize(this.isFilling);
  }

  /** Tells the style sheet whether the picture can be panned, and whether vertically too. */
  handleViewChange() {
    const { canvas, board } = this;
    canvas.svg.classList.toggle("movable", !this.camera.showsWhole);
    canvas.svg.classList.toggle("tall", canvas.visibleArea.height < board.height - 1);
    this.panBar.update();
  }

  /** Brings what the keyboard and a screen reader get up to date with the shapes. */
  updateAccessibleViews() {
    updateShapeButtons(this.canvas, this.board);
    this.textView.refresh();
  }

  /**
   * Acts on a click.
   * @param {string} key The key of the shape, or the empty string for the background.
   */
  activate(key) {
    this.pick(this.canvas.drawn.get(key)?.shape.pick ?? null);
  }

  /**
   * Jumps to the pick's frame, or toggles its highlight, or else passes it on to the page.
   * @param {string | null} pick Null clears the highlight.
   */
  pick(pick) {
    const jumpTarget = this.board.frames[this.index].jumps[pick ?? ""];
    if (jumpTarget !== undefined) {
      this.show(jumpTarget);
    } else if (pick === null || pick === this.canvas.picked) {
      this.highlight(null);
    } else if (this.canHighlight(pick)) {
      this.highlight(pick);
    } else {
      this.options.onPick?.(pick);
    }
  }

  /** @param {string} pick */
  canHighlight(pick) {
    if (pick in this.board.picks) return true;
    return [...this.canvas.drawn.values()].some(({ shape }) => shape.tags?.includes(pick));
  }

  /** @param {string | null} pick */
  highlight(pick) {
    this.canvas.picked = pick;
    this.highlightList.value = pick && pick in this.board.picks ? pick : "";
    this.canvas.restyleAll();
  }

  /**
   * This is what the player shows. It lists only the switches that are not in their initial state.
   * @returns {PlayerState}
   */
  get state() {
    /** @type {Record<string, boolean>} */
    const switches = {};
    for (const [name, isOn] of Object.entries(this.canvas.switches)) {
      const startsOn = this.board.switches[name]?.[1];
      if (startsOn === !isOn) switches[name] = isOn;
    }
    const step = this.hasSteps ? this.index + 1 : null;
    return { step, highlight: this.canvas.picked, switches };
  }

  /**
   * Shows the given state. Without a step, the player stays at its frame or starts at the first.
   * @param {PlayerState} state
   */
  restore({ step, highlight, switches }) {
    for (const input of this.root.querySelectorAll("input")) {
      if (!(input.name in switches)) continue;
      input.checked = switches[input.name];
      this.canvas.switches[input.name] = switches[input.name];
    }
    if (step || this.index < 0) this.show((step ?? 1) - 1);
    this.highlight(highlight && this.canHighlight(highlight) ? highlight : null);
  }

  /**
   * Shows the frame with this index, or the nearest one that exists.
   * @param {number} wantedIndex
   */
  show(wantedIndex) {
    const index = clamp(wantedIndex || 0, 0, this.lastIndex);
    const frame = this.board.frames[index];
    const changes = this.timeline.changesBetween(this.index, index);
    const isSingleStep = this.index >= 0 && Math.abs(index - this.index) === 1;
    this.index = index;

    this.prepareGliding(isSingleStep, changes.size);
    this.camera.follow(frame.subject, isSingleStep && this.controls.speed < CAMERA_JUMP_SPEED);
    changes.forEach((shape, key) => this.canvas.set(key, shape));
    this.headline.show(frame);
    this.pseudocode.show(frame);
    this.controls.update(index);
    this.updateAccessibleViews();
    this.announce(frame);
    this.options.onShow?.();
  }

  /**
   * Tells the style sheet whether the shapes that are about to change glide, and for how long.
   * @param {boolean} isSingleStep
   * @param {number} changeCount
   */
  prepareGliding(isSingleStep, changeCount) {
    const { svg } = this.canvas;
    const limit = this.isDense ? MAX_GLIDING_SHAPES_IF_DENSE : MAX_GLIDING_SHAPES;
    svg.classList.toggle("gliding", !this.hasSteps || (isSingleStep && changeCount < limit));
    const duration = Math.min(MAX_GLIDE_MILLISECONDS, GLIDE_MILLISECONDS / this.controls.speed);
    svg.style.setProperty("--glide", `${duration}ms`);
  }

  /**
   * Tells a screen reader the step's number, caption and facts.
   * @param {Frame} frame
   */
  announce({ caption, facts }) {
    const position = this.hasSteps ? `Step ${this.index + 1} of ${this.lastIndex + 1}.` : "";
    const factSentences = facts.map(([name, value]) => `${name}: ${value}.`);
    this.announcer.textContent = [position, plainText(caption), ...factSentences].join(" ").trim();
  }
}
