/** Generators of random scenarios for fast-check, as `roadfield/testing`. */
export {
  arbitraryDipole,
  arbitraryFrequency,
  arbitraryGround,
  arbitraryScenario,
  arbitraryVehicleBox,
  type DipoleData,
  type ScenarioConstraints,
  type ScenarioData,
} from './scenarios/check/arbitraries.ts';
