export type { Formulation } from '../../milp/routing/formulations.js';
export type { CandidateLink, ExactDetails, ExactOptions } from './options.js';
