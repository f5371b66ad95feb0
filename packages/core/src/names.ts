/** Edits between two texts, where swapping neighbours counts as one (Damerau, 1964). */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        swapped ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

const LONGEST_COMPARED = 80;
const MOST_LISTED = 16;

/** The known name that is closest to `name`, if any is close enough to be what was meant. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.slice(0, LONGEST_COMPARED).normalize("NFKC").toLowerCase();
  const wanted = plain(name);
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const other = plain(candidate);
    const distance = editDistance(wanted, other);
    const shorter = Math.min(wanted.length, other.length);
    const abbreviates = shorter >= 3 && (wanted.startsWith(other) || other.startsWith(wanted));
    const close = abbreviates || distance <= Math.max(wanted.length, other.length) / 2;
    // Of two that are equally far, "random" is a better guess at "rand" than "tan" is.
    const remoteness = abbreviates && distance > 0 ? distance - 0.5 : distance;
    if (close && remoteness < least) [nearest, least] = [candidate, remoteness];
  }
  return nearest;
}

/** A sentence to append to a message about an unknown name. It starts with a space, or is empty. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const names = [...new Set(known)].filter((other) => other !== "");
  const nearest = nearestName(name, names);
  if (nearest !== undefined) {
    const looksSame = nearest !== name && nearest.normalize("NFKC") === name.normalize("NFKC");
    return ` Did you mean "${nearest}"?${looksSame ? " It looks alike but has other characters, so copy it." : ""}`;
  }
  if (names.length === 0) return "";
  return ` Known here: ${names.slice(0, MOST_LISTED).join(", ")}${names.length > MOST_LISTED ? ", …" : "."}`;
}

/** A number for a message: short, but with enough digits to tell steps apart. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(6)));
}
