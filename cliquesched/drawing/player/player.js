// The step player. Every step is in the storyboard, so playing needs no server.

const SPEEDS = [0.5, 1, 2, 4, 10];
const MILLISECONDS_A_STEP = 1600;
const MOST_GLIDING = 250;
const MOST_GLIDING_IF_DENSE = 60;
const DENSE_SHAPES = 500;

function htmlElement(tag, parent, properties = {}) {
  const element = Object.assign(document.createElement(tag), properties);
  parent.append(element);
  return element;
}

function download(blob, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

class Player {
  // hooks: onStep(index), onPick(tag), and page(), which gives this player as a standalone HTML file.
  // A still picture may take over the canvas of the one before it, so that its shapes glide to their new places.
  constructor(parent, board, hooks = {}, canvas = null) {
    Object.assign(this, { board, hooks, index: -1, timer: null, last: board.frames.length - 1 });
    const current = new Map();
    this.undo = board.frames.map(({ changes }) => Object.entries(changes).map(([key, shape]) => {
      const before = current.get(key) ?? null;
      current.set(key, shape);
      return [key, before];
    }));
    this.canvas = canvas ?? new Canvas(board);
    for (const key of [...this.canvas.nodes.keys()]) if (!current.has(key)) this.canvas.set(key, null);
    this.canvas.svg.classList.toggle("dense", this.undo[0].length > DENSE_SHAPES);
    this.root = htmlElement("div", parent, { className: board.width > 900 ? "player wide" : "player" });
    this.buildControls();
    this.buildStage();
    this.buildTools();
    if (canvas) canvas.svg.getBoundingClientRect(); // A transition needs a laid-out place to start from.
    this.onKey = (event) => this.handleKey(event);
    if (this.last > 0) document.addEventListener("keydown", this.onKey);
  }

  destroy() {
    this.pause();
    document.removeEventListener("keydown", this.onKey);
    this.root.remove();
  }

  button(parent, textContent, onclick, title = "") {
    return htmlElement("button", parent, { textContent, onclick, title, type: "button" });
  }

  buildControls() {
    const row = htmlElement("div", this.root, { className: "controls" });
    const steps = htmlElement("span", row, { hidden: this.last === 0, style: "display: contents" });
    this.backward = [this.button(steps, "First", () => this.jump(0), "Home"), this.button(steps, "Back", () => this.jump(this.index - 1), "←")];
    this.playButton = this.button(steps, "Play", () => this.toggle(), "Space");
    this.playButton.className = "play";
    this.forward = [this.button(steps, "Next", () => this.jump(this.index + 1), "→"), this.button(steps, "Last", () => this.jump(this.last), "End")];
    this.scrubber = htmlElement("input", steps, { type: "range", className: "scrubber", min: 0, max: this.last, ariaLabel: "Step" });
    this.scrubber.oninput = () => this.jump(Number(this.scrubber.value));
    this.counter = htmlElement("span", steps, { className: "counter" });
    this.speed = htmlElement("select", steps, { ariaLabel: "Speed", title: "Speed" });
    for (const speed of SPEEDS) this.speed.add(new Option(`${speed}×`, speed, speed === 1, speed === 1));
    if (this.last > 0) this.buildOptions(row);
  }

  buildOptions(row) {
    this.picker = htmlElement("select", row, { ariaLabel: "Highlight", hidden: !Object.keys(this.board.picks).length });
    for (const [tag, name] of [["", "Highlight…"], ...Object.entries(this.board.picks)]) this.picker.add(new Option(name, tag));
    this.picker.onchange = () => this.pick(this.picker.value || null);
    for (const [name, [text, checked]] of Object.entries(this.board.switches)) {
      const label = htmlElement("label", row, { className: "switch" });
      const box = htmlElement("input", label, { type: "checkbox", checked: this.canvas.switches[name] ?? checked });
      label.append(` ${text}`);
      box.onchange = () => {
        this.canvas.switches[name] = box.checked;
        this.canvas.restyleAll();
      };
      this.canvas.switches[name] = box.checked;
    }
  }

  buildStage() {
    const headline = htmlElement("div", this.root, { className: "headline", hidden: !this.board.frames[0].caption });
    this.caption = htmlElement("p", headline, { className: "caption", ariaLive: "polite" });
    this.facts = htmlElement("dl", headline, { className: "facts" });
    const stage = htmlElement("div", this.root, { className: "stage" });
    stage.append(this.canvas.svg);
    const code = htmlElement("ol", stage, { className: "code", hidden: !this.board.code.length, ariaLabel: "Pseudocode" });
    this.lines = this.board.code.map((text) => {
      const line = htmlElement("li", code);
      htmlElement("span", line, { textContent: text.trim(), style: `margin-left: ${text.search(/\S/) / 2}em` });
      return line;
    });
    const tip = htmlElement("div", this.root, { className: "tip", hidden: true });
    const shapeAt = (event) => event.target.closest("g")?.shape;
    this.canvas.svg.onpointerdown = (event) => shapeAt(event)?.drag && this.drag(event);
    this.canvas.svg.onclick = (event) => {
      if (this.dragged) return;
      const tag = shapeAt(event)?.pick ?? null;
      this.pick(tag === this.canvas.picked ? null : tag);
    };
    this.canvas.svg.onpointerleave = () => (tip.hidden = true);
    this.canvas.svg.onpointermove = (event) => {
      tip.textContent = shapeAt(event)?.tip ?? "";
      tip.hidden = !tip.textContent;
      const frame = this.root.getBoundingClientRect();
      tip.style.left = `${Math.max(0, Math.min(event.clientX - frame.left + 12, frame.width - 240))}px`;
      tip.style.top = `${event.clientY - frame.top + this.root.scrollTop + 18}px`;
    };
  }

  drag(down) {
    const { svg } = this.canvas, node = down.target.closest("g"), { shape } = node;
    const scale = svg.viewBox.baseVal.width / svg.getBoundingClientRect().width;
    const held = new AbortController(), { signal } = held;
    this.dragged = false;
    document.addEventListener("pointermove", (event) => {
      const [dx, dy] = [(event.clientX - down.clientX) * scale, (event.clientY - down.clientY) * scale];
      if (!this.dragged && Math.hypot(dx, dy) < 6) return;
      if (!this.dragged) this.canvas.layers.at(-1).append(node);
      this.dragged = true;
      node.classList.add("dragged");
      node.style.transform = `translate(${shape.x + dx}px, ${shape.y + dy}px)`;
    }, { signal });
    const release = (event) => {
      held.abort();
      if (!this.dragged) return;
      const target = svg.getRootNode().elementFromPoint(event.clientX, event.clientY)?.closest("g")?.shape?.pick;
      this.canvas.set(node.dataset.key, shape);
      if (target && event.type === "pointerup") this.hooks.onPick?.(`${shape.pick}>${target}`);
      setTimeout(() => (this.dragged = false)); // The click that ends a drag, if there is one, comes first.
    };
    for (const type of ["pointerup", "pointercancel"]) document.addEventListener(type, release, { signal });
  }

  buildTools() {
    const row = htmlElement("div", this.root, { className: "tools" });
    htmlElement("span", row, { className: "legend", textContent: this.board.legend });
    if (this.last === 0) this.buildOptions(row);
    const name = this.board.title.toLowerCase().replace(/[^a-z0-9]+/g, "-");
    const picture = () => this.canvas.standalone(getComputedStyle(this.root).backgroundColor);
    const svgBlob = () => new Blob([picture().text], { type: "image/svg+xml" });
    this.button(row, "SVG", () => download(svgBlob(), `${name}.svg`), "Save this picture");
    this.button(row, "PNG", async () => {
      const image = Object.assign(new Image(), { src: URL.createObjectURL(svgBlob()) });
      await image.decode();
      const sheet = Object.assign(document.createElement("canvas"), { width: 2 * image.width, height: 2 * image.height });
      sheet.getContext("2d").drawImage(image, 0, 0, sheet.width, sheet.height);
      URL.revokeObjectURL(image.src);
      sheet.toBlob((blob) => download(blob, `${name}.png`));
    }, "Save this picture");
    if (this.hooks.page && this.last > 0) {
      const save = () => download(new Blob([this.hooks.page()], { type: "text/html" }), `${name}.html`);
      this.button(row, "HTML", save, "Save all steps as one file that plays offline");
    }
    this.button(row, "Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen()));
  }

  highlight(tag) {
    this.canvas.picked = tag;
    this.picker.value = tag in this.board.picks ? tag : "";
    this.canvas.restyleAll();
  }

  // A tag that some shape carries is highlighted here; any other is a request to the page.
  pick(tag) {
    const carried = [...this.canvas.nodes.values()].some((node) => node.shape.tags?.includes(tag));
    if (tag === null || carried || tag in this.board.picks) this.highlight(tag);
    else this.hooks.onPick?.(tag);
  }

  handleKey(event) {
    const target = event.composedPath()[0];
    const ours = this.root.contains(target);
    const takesKeys = ours ? "select" : "input, textarea, select, canvas, [role=tab], [role=radio], [role=slider], [role=option], [role=menuitem]";
    if (target.closest?.(takesKeys) || event.altKey || event.ctrlKey || event.metaKey || !this.root.offsetWidth) return;
    const steps = { ArrowLeft: this.index - 1, ArrowRight: this.index + 1, Home: 0, End: this.last };
    if (event.key in steps) this.jump(steps[event.key]);
    else if (event.key === " " && !target.closest?.("button, a, input, summary")) this.toggle();
    else return;
    event.preventDefault();
  }

  jump(index) {
    this.pause();
    this.show(index);
  }

  toggle() {
    if (this.timer !== null) return this.pause();
    this.playButton.textContent = "Pause";
    const advance = () => {
      this.show(this.index === this.last ? 0 : this.index + 1);
      if (this.index === this.last) this.pause();
      else this.timer = setTimeout(advance, MILLISECONDS_A_STEP / this.speed.value);
    };
    advance();
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
    this.playButton.textContent = "Play";
  }

  show(wanted) {
    const index = Math.max(0, Math.min(this.last, wanted || 0));
    const changes = new Map();
    for (let at = this.index + 1; at <= index; at++) {
      for (const [key, shape] of Object.entries(this.board.frames[at].changes)) changes.set(key, shape);
    }
    for (let at = this.index; at > index; at--) for (const [key, shape] of this.undo[at]) changes.set(key, shape);
    const { svg } = this.canvas;
    const mostGliding = svg.classList.contains("dense") ? MOST_GLIDING_IF_DENSE : MOST_GLIDING;
    svg.classList.toggle("gliding", this.last === 0 || (Math.abs(index - this.index) === 1 && changes.size < mostGliding));
    svg.style.setProperty("--glide", `${Math.min(500, 600 / this.speed.value)}ms`);
    changes.forEach((shape, key) => this.canvas.set(key, shape));

    const frame = this.board.frames[(this.index = index)];
    this.caption.textContent = frame.caption;
    this.facts.replaceChildren();
    for (const [name, value] of frame.facts) {
      const fact = htmlElement("div", this.facts);
      htmlElement("dt", fact, { textContent: name });
      htmlElement("dd", fact, { textContent: value });
    }
    this.lines.forEach((line, at) => (line.ariaCurrent = at + 1 === frame.line ? "step" : null));
    this.scrubber.value = index;
    this.counter.textContent = `${index + 1} / ${this.last + 1}`;
    for (const button of this.backward) button.disabled = index === 0;
    for (const button of this.forward) button.disabled = index === this.last;
    this.hooks.onStep?.(index);
  }
}
