export { leaveLesson, showCard } from './navigation';
