export { type AxisText, axesOf, readForm, suggestedAxis, taskOf } from '../../shared/state/tuningForm';
