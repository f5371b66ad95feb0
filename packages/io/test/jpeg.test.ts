import { encode } from "fast-png";
import jpeg from "jpeg-js";
import { expect, it } from "vitest";
import { coarsened } from "../src/readers/coarsen.js";
import { readJpeg } from "../src/readers/jpeg.js";
import { readPng } from "../src/readers/png.js";

/** 16 by 8 pixels: white at the top left, grey at the top right, and black below. */
function photograph(orientation) {
  const grey = (pixel) => (pixel >= 64 ? 0 : pixel % 16 < 8 ? 255 : 128);
  const data = Uint8Array.from({ length: 512 }, (_, at) => grey(at >> 2));
  const exif = [
    0,
    ...Buffer.from("MM"),
    0,
    42,
    0,
    0,
    0,
    8,
    0,
    1,
    1,
    0x12,
    0,
    3,
    0,
    0,
    0,
    1,
    0,
    orientation,
    0,
    0,
  ];
  return jpeg.encode({ width: 16, height: 8, data, exifBuffer: orientation && Uint8Array.from(exif) }, 100)
    .data;
}

// The corners as a viewer shows them: top left, top right, bottom left, bottom right.
it.each([
  [undefined, [16, 8], [1, 0.5, 0, 0]],
  [2, [16, 8], [0.5, 1, 0, 0]],
  [3, [16, 8], [0, 0, 0.5, 1]],
  [6, [8, 16], [0, 1, 0, 0.5]],
  [8, [8, 16], [0.5, 0, 1, 0]],
])("a JPEG with the orientation %s is read as it is shown", (orientation, size, corners) => {
  const { shape, values } = readJpeg({ file: "a.jpg", bytes: photograph(orientation) });
  expect(shape).toEqual(size);
  expect([-size[0], -1, 0, size[0] - 1].map((at) => values.at(at))).toEqual(
    corners.map((value) => expect.closeTo(value, 1)),
  );
});

it("damaged pictures and absurd sizes are refused", () => {
  const bytes = photograph();
  const read = (spoilt) => () => readJpeg({ file: "a.jpg", bytes: spoilt });
  const claiming = (size) => {
    const copy = Buffer.from(bytes);
    for (const offset of [5, 7]) copy.writeUInt16BE(size, copy.indexOf(Buffer.from([0xff, 0xc0])) + offset);
    return copy;
  };
  expect(read(bytes.subarray(1))).toThrow(/not a JPEG/);
  for (const length of [30, bytes.length - 20])
    expect(read(bytes.subarray(0, length))).toThrow(/cannot be read/);
  expect(read(claiming(65535))).toThrow(/Scale it down/);
  expect(read(claiming(9000))).toThrow(/too short for the 81000000 pixels/);

  const png = Buffer.from(encode({ width: 1, height: 1, channels: 1, data: new Uint8Array(1) }));
  for (const at of [16, 20]) png.writeUInt32BE(9000, at);
  expect(() => readPng({ file: "a.png", bytes: png })).toThrow(/too short/);
});

it("a fine picture is averaged, so that no pixel is lost", () => {
  const values = Float64Array.of(10, 0, 5, 0, 0, 1, 1, 1, 1, 1);
  expect(coarsened({ shape: [5, 2], values }, [1, 1])).toEqual({
    shape: [2, 2],
    values: Float64Array.of(5, 1, 1, 1),
  });
});
