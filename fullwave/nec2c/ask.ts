export { ask } from '../wires/ask.ts';
