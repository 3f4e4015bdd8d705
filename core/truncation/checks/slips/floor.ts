import { DEG } from '../../../constants.ts';
import { resolveGround } from '../../../grounds/materials.ts';
import { rounded } from '../../../units.ts';
import type { Fit } from '../../currents/fit.ts';
import type { Outline } from '../../outline.ts';
import type { Floor } from '../../scan.ts';
import { tightest } from '../find-outline.ts';
import { CONVINCING, refit } from '../geometry.ts';
import { type Case, isSmall, type Slip, TELLING } from './judging.ts';

/** Where a floor could be: at the wheels, or else within a step under the lowest probe. It lies under every probe. */
function floorHeights({ scan, outline, given, wheelsZ }: Case): number[] {
  const { thetaDeg, radiusM } = scan.range;
  const [before, last] = thetaDeg.slice(-2);
  const heightAt = (theta: number): number => radiusM * Math.cos(theta * DEG);
  if (wheelsZ !== undefined) return heightAt(last) >= wheelsZ - 1e-6 * radiusM ? [wheelsZ] : [];
  if (last < 80 || last > 100) return [];
  const highest = Math.min(heightAt(last), given ? outline.bottom : Number.POSITIVE_INFINITY);
  return [0, 1, 2, 3].map((i) => highest + (i / 4) * (heightAt(2 * last - before) - heightAt(last)));
}

/** A floor where none was stated, or another than was. */
export function wrongFloor(stated: Case): Slip[] {
  const { scan, outline, fit: own, suspect, wheelsZ } = stated;
  const { floor, frequencyHz } = scan.range;
  const heights = suspect || (isSmall(stated) && !floor) ? floorHeights(stated) : [];
  if (heights.length === 0) return [];
  const over = (tried: Floor | undefined, within: Outline): { floor?: Floor; fit: Fit }[] => {
    const bottom = Math.max(within.bottom, tried?.z ?? within.bottom);
    const fit = refit(scan, { ...within, bottom, top: Math.max(bottom, within.top) }, own, {
      floor: tried,
      noiseless: false,
    });
    return fit ? [{ floor: tried, fit }] : [];
  };
  const likeliest = (tried: ReturnType<typeof over>) => tried.sort((a, b) => a.fit.cost - b.fit.cost).slice(0, 1);
  const of = (name: string, z: number): Floor => ({ ground: resolveGround(name, frequencyHz), z });
  // At grazing angles every floor turns Eφ over as metal does, so metal finds the height.
  const metal = likeliest(heights.flatMap((z) => over(of('pec', z), outline)));
  const others = metal.flatMap((found) =>
    ['asphalt', 'soil'].flatMap((name) => over(of(name, found.floor?.z ?? 0), outline)),
  );
  const [best] = likeliest([...metal, ...others, ...(floor ? over(undefined, outline) : [])]);
  const gain = best ? own.cost - best.fit.cost : 0;
  if (gain < (floor ? CONVINCING : TELLING)) return [];
  if (!floor && !suspect) {
    const tight = tightest(scan, outline, own.ms, 3);
    if (!over(best.floor, tight.outline).some(({ fit }) => tight.cost - fit.cost > TELLING)) return [];
  }
  const name = best.floor?.ground.name ?? 'absorber';
  const height =
    wheelsZ === undefined ? ` and the true --wheels-z, which is near ${rounded(best.floor?.z ?? 0, 2)} m` : '';
  const advice = best.floor ? `Give it, as with --floor ${name}${height}` : 'Leave out --floor';
  const cause = floor ? 'A wrong floor' : 'A reflecting floor that was not stated';
  const message = `${cause} is the likely cause: they fit better as measured over ${name === 'pec' ? 'metal' : name}. ${advice}`;
  return [{ warning: { code: floor ? 'wrong-floor' : 'floor-not-given', message }, gain, fit: best.fit }];
}
