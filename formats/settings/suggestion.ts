/** Edits that turn one word into the other, where swapping two neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, replaced, swapped ? rows[i - 2][j - 2] + 1 : Infinity);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The known word that `word` is most likely a misspelling of. */
export function closest(word: string, known: readonly string[]): string | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, '');
  const given = bare(word).slice(0, 100);
  const ranked = known
    .map((candidate) => {
      const other = bare(candidate);
      const extended =
        Math.min(given.length, other.length) >= 4 && (given.startsWith(other) || other.startsWith(given));
      const allowed = Math.max(1, Math.floor(other.length / 3));
      const distance = editDistance(given, other);
      return { candidate, distance, near: extended || distance <= allowed };
    })
    .filter(({ near }) => near)
    .sort((a, b) => a.distance - b.distance);
  return ranked[0]?.candidate;
}

/** `did you mean "radius"?`, or else all that could have been meant. */
export function suggestion(word: string, known: readonly string[]): string {
  const family = known.filter((candidate) => candidate.split('-').includes(word));
  if (family.length > 1) return `did you mean one of ${family.join(', ')}?`;
  const meant = closest(word, known);
  return meant ? `did you mean "${meant}"?` : `expected one of ${known.join(', ')}`;
}
