import jsQR from 'jsqr';

/** The text of the QR code on a canvas, as a phone's camera would read it. */
export async function scanQrCode(canvasLocator) {
  const { pixels, size } = await canvasLocator.evaluate((canvas) => ({
    pixels: canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data,
    size: canvas.width,
  }));
  return jsQR(Uint8ClampedArray.from(pixels), size, size).data;
}
