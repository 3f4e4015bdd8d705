import type { ThetaWindow } from '../../core/metrics/enl.ts';
import { FIGURE_KINDS, type FigureRequest } from '../../core/metrics/figures/figure.ts';
import type { Specification } from '../../formats/specification.ts';
import { figureKey, isInBand, portGroups } from '../../results/conformity.ts';

const HORIZON: ThetaWindow = [60, 90];
/** Where satellites are looked for. */
const SKY: ThetaWindow = [0, 60];

const over = (figure: FigureRequest['figure'], bands: readonly ThetaWindow[]): FigureRequest[] =>
  bands.map((thetaDeg) => ({ figure, thetaDeg }));

/** The figures of every sheet, in free space or over one ground. */
function usualRequests(ground: string | undefined, several: boolean): FigureRequest[] {
  // Along a finite ground the field vanishes, and under it there is none.
  const free = ground === undefined;
  const cuts = [60, 70, 80, ...(free ? [90] : [])].map((theta): ThetaWindow => [theta, theta]);
  const requests: FigureRequest[] = [
    { figure: 'efficiency' },
    { figure: 'directivity' },
    { figure: 'peak-gain' },
    ...over('average-gain', [[0, 90], HORIZON, ...cuts]),
    ...over('partial-power', free ? [[45, 135], [60, 120], [0, 90], HORIZON] : [HORIZON]),
    { figure: 'ripple', thetaDeg: HORIZON },
    { figure: 'average-gain', thetaDeg: SKY, polarisation: 'rhcp' },
    { figure: 'average-gain', thetaDeg: SKY, polarisation: 'lhcp' },
    { figure: 'axial-ratio', thetaDeg: SKY },
    { figure: 'mean-effective-gain', arrival: 'even' },
    { figure: 'mean-effective-gain', arrival: 'outdoor' },
    { figure: 'coverage', thetaDeg: HORIZON, share: 0.9 },
    { figure: 'correlation', arrival: 'even' },
    { figure: 'correlation', arrival: 'outdoor' },
  ];
  if (several) requests.push({ figure: 'best-coverage', thetaDeg: HORIZON, share: 0.9 });
  return requests.map((request) => ({ ...request, ground }));
}

/** What is measured at one frequency. */
export interface Occasion {
  readonly frequencyHz: number;
  readonly ports: readonly string[];
  readonly ground?: string;
  readonly calibrated: boolean;
}

/** The usual figures and the specification's, each once, with the ports that it is of. */
export function wantedFigures(
  { frequencyHz, ports, ground, calibrated }: Occasion,
  specification?: Specification,
): { request: FigureRequest; ports: string[] }[] {
  const usual = [...new Set([undefined, ground])].flatMap((each) => usualRequests(each, ports.length > 1));
  const limits = (specification?.bands ?? []).flatMap((band) => (isInBand(band, frequencyHz) ? band.limits : []));
  const wanted = [...usual.map((request) => ({ request, ports })), ...limits]
    .filter(({ request }) => calibrated || !FIGURE_KINDS[request.figure].level)
    .flatMap(({ request, ports: named = ports }) =>
      portGroups(request, [...new Set(named)])
        .filter((group) => group.every((port) => ports.includes(port)))
        .map((group) => ({ request, ports: ports.filter((port) => group.includes(port)) })),
    );
  return [...new Map(wanted.map((each) => [figureKey(each.request, each.ports), each])).values()];
}
