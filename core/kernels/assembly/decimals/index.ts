// Numbers to and from decimal text. Every address is in bytes.
export { parsedEnd, parseRows } from './parse';
export { powersAt } from './powers';
export { printColumn, printRows } from './print';
