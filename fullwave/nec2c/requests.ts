export { currentsRequest, nearFieldRequest, patternRequest } from '../wires/requests.ts';
