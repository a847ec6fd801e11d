export { counted } from '../../wording';
