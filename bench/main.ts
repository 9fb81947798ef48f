import { benchCounting } from './counting.js';
import { benchDisjointPaths } from './disjoint-paths.js';

benchCounting();
benchDisjointPaths();
