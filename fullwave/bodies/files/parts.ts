import { InputError, type Warning } from '../../../core/errors.ts';
import { quoted } from '../../../formats/refusal.ts';
import { triangleCount, withTriangles } from '../mesh.ts';
import type { SurfaceMesh } from '../surface.ts';
import type { Drawing } from './drawing.ts';

/** Names that suggest glass, rubber, cloth or plastic. */
const NOT_METAL =
  /glass|glazing|window(?!.?frame)|windscreen|windshield|tyre|(?<![a-z])tire|rubber|seat|interior|plastic/i;

const listed = (names: readonly string[]): string =>
  `${names
    .slice(0, 12)
    .map((name) => quoted(name, 40))
    .join(', ')}${names.length > 12 ? ', …' : ''}`;

/** A part's whole name, in any case; or, if no part has that name, any name that holds it. `*` stands for any text. */
function matching(wanted: string, names: readonly string[]): string[] {
  const lower = wanted.trim().toLowerCase();
  const whole = names.filter((name) => name.toLowerCase() === lower);
  const holds = (name: string): boolean => {
    let from = 0;
    return lower.split('*').every((piece) => {
      const at = name.toLowerCase().indexOf(piece, from);
      from = at + piece.length;
      return at >= 0;
    });
  };
  return whole.length > 0 || !lower ? whole : names.filter(holds);
}

/** The drawing without the parts that `skip` names. */
export function withoutParts(
  path: string,
  drawing: Drawing,
  skip: readonly string[],
  warnings: Warning[],
): SurfaceMesh {
  const { mesh } = drawing;
  const parts = drawing.parts
    .map((part, i) => ({ ...part, end: drawing.parts[i + 1]?.firstTriangle ?? triangleCount(mesh) }))
    .filter(({ firstTriangle, end }) => end > firstTriangle);
  const namesOf = (some: typeof parts): string[] => [...new Set(some.flatMap((part) => part.names))].filter(Boolean);
  const names = namesOf(parts);
  const skipped = new Set(
    skip.flatMap((wanted) => {
      const found = matching(wanted, names);
      if (found.length > 0) return found;
      // PowerShell hands a list over with blanks for its commas.
      const each = wanted
        .trim()
        .split(/\s+/)
        .map((word) => matching(word, names));
      if (each.every((some) => some.length > 0)) return each.flat();
      const choice = names.length > 0 ? `its parts are ${listed(names)}` : 'it names no parts, as an OBJ file can';
      throw new InputError(`${path} has no part ${quoted(wanted)} to skip: ${choice}`);
    }),
  );
  const goes = (part: (typeof parts)[number]): boolean => part.names.some((name) => skipped.has(name));
  const doubtful = namesOf(parts.filter((part) => !goes(part))).filter((name) => NOT_METAL.test(name));
  if (doubtful.length > 0) {
    warnings.push({
      code: 'body-parts',
      message: `${path}: ${listed(doubtful)} ${doubtful.length > 1 ? 'are' : 'is'} taken for metal; leave out what is not with --body-skip`,
    });
  }
  if (skipped.size === 0) return mesh;
  const kept = new Uint8Array(triangleCount(mesh)).fill(1);
  for (const { firstTriangle, end } of parts.filter(goes)) kept.fill(0, firstTriangle, end);
  if (!kept.includes(1)) throw new InputError(`${path}: nothing is left once ${listed([...skipped])} are skipped`);
  return withTriangles(
    mesh,
    mesh.triangles.filter((_, at) => kept[Math.floor(at / 3)]),
  );
}
