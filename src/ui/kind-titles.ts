export { titleOfKind } from '../files/kind-titles.js';
