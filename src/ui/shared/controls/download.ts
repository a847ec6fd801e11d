export { download } from '../download';
