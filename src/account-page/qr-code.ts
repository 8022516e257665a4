import { correction, generate } from 'lean-qr/nano';
import { element } from '../ui/dom.js';

/** Pixels to a module. The canvas is large enough to scan in an app that has no stylesheet of ours. */
const SCALE = 4;
/** Scanners need this many white modules on each side, on a dark page too. */
const MARGIN = 4;

/** Nothing, for a text that is too long for a QR code. */
export function drawQrCode(text: string, label: string): HTMLElement | undefined {
  try {
    const code = generate(text, { minCorrectionLevel: correction.L });
    const side = String((code.size + 2 * MARGIN) * SCALE);
    const canvas = element('canvas', { class: 'auth-qr', role: 'img', 'aria-label': label, width: side, height: side });
    const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
    for (let y = -MARGIN; y < code.size + MARGIN; y += 1) {
      for (let x = -MARGIN; x < code.size + MARGIN; x += 1) {
        pen.fillStyle = code.get(x, y) ? '#000' : '#fff';
        pen.fillRect((x + MARGIN) * SCALE, (y + MARGIN) * SCALE, SCALE, SCALE);
      }
    }
    return canvas;
  } catch {
    return undefined;
  }
}
