// This bar stands over a picture that is enlarged for tapping. It says that there is more to see,
// and its buttons move the picture for those who cannot drag it.

import { addButton, htmlElement } from "../common/elements.js";

/** @import { Camera } from "./camera.js" */

// A button moves the view by less than its width, so that a shape cut by the edge is shown whole.
const PAN_SHARE = 0.6;
const PARTIAL_VIEW_HINT = "Drag the picture to see the rest. Fit shows all of it.";
const WHOLE_VIEW_HINT = "Press Fit to enlarge the picture for tapping.";

/** The bar has a hint between two buttons, which move the view to the left and to the right. */
export class PanBar {
  /**
   * @param {HTMLElement} stage The bar is put before this element.
   * @param {Camera} camera
   */
  constructor(stage, camera) {
    this.camera = camera;
    this.root = htmlElement("div", null, { className: "pan-bar", hidden: true });
    this.leftButton = this.addPanButton("‹", "Show more on the left", -1);
    this.hint = htmlElement("span", this.root);
    this.rightButton = this.addPanButton("›", "Show more on the right", 1);
    stage.before(this.root);
  }

  /**
   * @param {string} symbol
   * @param {string} name
   * @param {-1 | 1} direction
   */
  addPanButton(symbol, name, direction) {
    const { camera } = this;
    const pan = () => camera.pan(direction * PAN_SHARE * camera.size.width, 0);
    const button = addButton(this.root, symbol, pan, name);
    button.ariaLabel = name;
    return button;
  }

  /** Brings the hint and the buttons up to date with the view. */
  update() {
    const { camera } = this;
    const area = camera.canvas.visibleArea;
    this.root.hidden = !camera.isEnlargedForTapping;
    this.hint.textContent = camera.showsWhole ? WHOLE_VIEW_HINT : PARTIAL_VIEW_HINT;
    // A button that is really disabled would lose the keyboard's focus at the picture's edge.
    this.leftButton.ariaDisabled = String(area.x <= 0);
    this.rightButton.ariaDisabled = String(area.x + area.width >= camera.board.width);
  }
}
