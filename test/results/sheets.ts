import { DEFAULT_OUTDOOR } from '../../core/metrics/figures/several-antennas.ts';
import { wantedFigures } from '../../measurements/figures/requests.ts';
import { sheetOf } from '../../measurements/figures/sheet.ts';

/** A level in dB that wanders with frequency and port. */
const wandering = ({ figure, ground }, [port], frequencyHz, ports) => {
  const wave = Math.sin(frequencyHz / 9e7 + ports.indexOf(port));
  return figure === 'correlation' ? 0.2 + 0.1 * wave : -3 + wave - 0.3 * ports.indexOf(port) - (ground ? 1 : 0);
};

/** A sheet of made-up figures, so that what is tested is what becomes of them. Each interval is ±0.25 dB. */
export function madeUpSheet({
  frequenciesHz = [700e6],
  ports = [''],
  ground = undefined,
  bands = undefined,
  levelOf = wandering,
  doubts = [],
}) {
  const specification = bands && { name: 'Limits', outdoor: DEFAULT_OUTDOOR, bands };
  const records = frequenciesHz.map((frequencyHz) => ({
    frequencyHz,
    ports,
    doubts,
    calibrations: [
      { method: 'input-power', frequencyHz, inputPowerW: 0.0025, correctionDb: { value: 0, interval95: [0, 0] } },
    ],
    figures: wantedFigures({ frequencyHz, ports, ground, calibrated: true }, specification).map(
      ({ request, ports: own }) => {
        const [value, half] = [
          levelOf(request, own, frequencyHz, ports),
          request.figure === 'correlation' ? 0.05 : 0.25,
        ];
        return { ...request, ports: own, value, interval95: [value - half, value + half] };
      },
    ),
  }));
  return sheetOf(records, { specification, omittedBands: [] });
}

export const EFFICIENCY = { figure: 'efficiency' };
export const band = (limits, more = {}) => ({ name: 'low', spansHz: [[600e6, 1e9]], limits, ...more });
