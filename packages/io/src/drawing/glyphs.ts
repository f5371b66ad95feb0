/**
 * A font of pen strokes, so that PNG labels need no font file. Capitals are 10 units high and small letters 7.
 * Strokes are separated by `;`. In a stroke, `x,y` is a point and `x,y,rx,ry,from,to` an arc in degrees.
 */
const STROKES: Readonly<Record<string, string>> = {
  "0": "3,5,3,5,0,360",
  "1": "0.5,8 3,10 3,0; 0.5,0 5.5,0",
  "2": "3,7.2,2.8,2.8,160,-35 0,0 6,0",
  "3": "2.9,7.6,2.7,2.4,150,-90; 2.9,2.6,3.1,2.6,90,-150",
  "4": "4.6,0 4.6,10 0,3 6,3",
  "5": "5.4,10 0.9,10 2.8,3.2,3.2,3.2,135,-145",
  "6": "3,3.1,3,3.1,0,360; 3.8,4,3.8,6,65,190",
  "7": "0,10 6,10 2,0",
  "8": "3,7.7,2.6,2.3,0,360; 3,2.7,3,2.7,0,360",
  "9": "3,6.9,3,3.1,0,360; 2.2,6,3.8,6,10,-115",
  a: "2.7,3.5,2.7,3.5,0,360; 5.4,7 5.4,0",
  b: "0,10.5 0,0; 2.7,3.5,2.7,3.5,0,360",
  c: "3,3.5,3,3.5,50,310",
  d: "2.7,3.5,2.7,3.5,0,360; 5.4,10.5 5.4,0",
  e: "0,3.6 2.8,3.5,2.8,3.5,0,315",
  f: "3.4,8.5,2,2,70,180 1.4,0; 0,7 3.8,7",
  g: "2.7,3.5,2.7,3.5,0,360; 5.4,7 2.7,-0.5,2.7,2.5,0,-145",
  h: "0,10.5 0,0; 2.6,4.4,2.6,2.6,180,0 5.2,0",
  i: "0.3,7 0.3,0; 0.3,10",
  j: "1.8,7 0.2,-1.4,1.6,1.6,0,-95; 1.8,10",
  k: "0,10.5 0,0; 4.5,7 0,2.8; 1.5,4.1 5,0",
  l: "0.3,10.5 0.3,0",
  m: "0,7 0,0; 2.1,4.8,2.1,2.2,180,0 4.2,0; 6.3,4.8,2.1,2.2,180,0 8.4,0",
  n: "0,7 0,0; 2.6,4.4,2.6,2.6,180,0 5.2,0",
  o: "2.9,3.5,2.9,3.5,0,360",
  p: "0,7 0,-3; 2.7,3.5,2.7,3.5,0,360",
  q: "2.7,3.5,2.7,3.5,0,360; 5.4,7 5.4,-3",
  r: "0,7 0,0; 2.8,4,2.8,3,180,75",
  s: "2.4,5.3,2.2,1.7,30,270 2.4,1.8,2.4,1.8,90,-155",
  t: "1.2,9.3 3,1.8,1.8,1.8,180,295; 0,7 3.8,7",
  u: "0,7 2.6,2.6,2.6,2.6,180,360; 5.2,7 5.2,0",
  v: "0,7 2.8,0 5.6,7",
  w: "0,7 2,0 4,7 6,0 8,7",
  x: "0,7 5.2,0; 5.2,7 0,0",
  y: "0,7 2.8,0; 5.6,7 1.8,-2.6 0.5,-3",
  z: "0,7 5,7 0,0 5,0",
  A: "0,0 3.7,10 7.4,0; 1.2,3.2 6.2,3.2",
  B: "0,5.3 3.3,7.65,2.4,2.35,-90,90 0,10 0,0 3.5,2.65,2.7,2.65,-90,90",
  C: "4.2,5,4.2,5,45,315",
  D: "0,0 0,10 2.5,5,4.5,5,90,-90 0,0",
  E: "5.8,10 0,10 0,0 5.8,0; 0,5.2 5.2,5.2",
  F: "5.6,10 0,10 0,0; 0,5.2 5,5.2",
  G: "4.2,5,4.2,5,45,325 7.6,4.6 4.5,4.6",
  H: "0,0 0,10; 6.6,0 6.6,10; 0,5.2 6.6,5.2",
  I: "0,0 3,0; 1.5,0 1.5,10; 0,10 3,10",
  J: "4.4,10 2.2,2.4,2.2,2.4,0,-170",
  K: "0,0 0,10; 6,10 0,4; 2,6 6.4,0",
  L: "0,10 0,0 5.4,0",
  M: "0,0 0,10 4.2,1.5 8.4,10 8.4,0",
  N: "0,0 0,10 6.8,0 6.8,10",
  O: "4,5,4,5,0,360",
  P: "0,0 0,10 3.2,7.2,2.8,2.8,90,-90 0,4.4",
  Q: "4,5,4,5,0,360; 4.8,2.2 8,-1",
  R: "0,0 0,10 3.2,7.3,2.8,2.7,90,-90 0,4.6; 3.2,4.6 6.4,0",
  S: "3.1,7.6,2.9,2.4,30,270 3.1,2.6,3.1,2.6,90,-155",
  T: "0,10 7,10; 3.5,10 3.5,0",
  U: "0,10 3.4,3.4,3.4,3.4,180,360 6.8,10",
  V: "0,10 3.7,0 7.4,10",
  W: "0,10 2.5,0 5,10 7.5,0 10,10",
  X: "0,10 6.6,0; 6.6,10 0,0",
  Y: "0,10 3.4,4.6 6.8,10; 3.4,4.6 3.4,0",
  Z: "0,10 6.4,10 0,0 6.4,0",
  " ": "",
  ".": "0.4,0.2",
  ",": "0.9,0.6 0,-1.8",
  "-": "0,4.2 4.4,4.2",
  "+": "0,4.2 6,4.2; 3,1.2 3,7.2",
  "=": "0,2.8 6,2.8; 0,6 6,6",
  _: "0,-2 5,-2",
  "|": "0.3,11 0.3,-2",
  "(": "3.4,4.2,3.4,7.2,110,250",
  ")": "-1.2,4.2,3.4,7.2,70,-70",
  "?": "2.4,7.8,2.4,2.2,160,-60 2.4,4.4 2.4,3; 2.4,0.2",
};

const GREEK_NAMES = (
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma " +
  "tau upsilon phi chi psi omega"
).split(" ");

export interface Glyph {
  /** Each holds x and y in turn, with y upwards from the baseline. */
  readonly strokes: readonly (readonly number[])[];
  readonly advance: number;
}

function pointsOf(token: string): number[] {
  const numbers = token.split(",").map(Number);
  if (numbers.length === 2) return numbers;
  const [x, y, rx, ry, from, to] = numbers;
  const steps = Math.ceil(Math.abs(to - from) / 24);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = ((from + ((to - from) * step) / steps) * Math.PI) / 180;
    return [x + rx * Math.cos(angle), y + ry * Math.sin(angle)];
  }).flat();
}

function glyphOf(letter: string): Glyph {
  if (letter === " ") return { strokes: [], advance: 4.5 };
  const strokes = (STROKES[letter] ?? STROKES["?"])
    .split(";")
    .map((stroke) => stroke.trim().split(" ").flatMap(pointsOf));
  const width = Math.max(...strokes.flatMap((stroke) => stroke.filter((_, index) => index % 2 === 0)));
  return { strokes, advance: width + 2.6 };
}

/** Greek letters are spelt out and accents are dropped. */
export function glyphsOf(text: string): Glyph[] {
  const plain = text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[α-ω]/giu, (letter) => {
      const name = GREEK_NAMES[letter.toLowerCase().charCodeAt(0) - "α".charCodeAt(0)] ?? "?";
      return letter === letter.toLowerCase() ? name : name[0].toUpperCase() + name.slice(1);
    });
  return [...plain].map(glyphOf);
}
