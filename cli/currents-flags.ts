import type { Command } from 'commander';

export function addCurrentsFlags(command: Command): Command {
  return command
    .optionsGroup('Where it radiates:')
    .option('--currents <FILE.vtp>', 'write the currents on the hull, and on the body, for ParaView')
    .option('--huygens <FILE.and>', "write E and H on a box round the vehicle, as Ansys's near-field source");
}
