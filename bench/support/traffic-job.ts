// Simulates the file named on standard input once, as the command would, and prints its time and peak memory.
import { readFileSync } from 'node:fs';
import { readNetwork } from '../../src/formats/load.js';
import { simulateSync } from '../../src/index.js';
import { timeOnce } from './measure.js';
import { peakKilobytes } from './peak-memory.js';

const file = readFileSync(0, 'utf8');
const { seconds } = timeOnce(() => simulateSync(readNetwork(file), { threads: 1 }));
console.log(JSON.stringify({ seconds, megabytes: peakKilobytes() / 1024 }));
