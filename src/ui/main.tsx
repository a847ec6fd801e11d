import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './styles/theme.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/charts.css';
import { App } from './app/App';
import { watchForCrashes } from './app/crashes';
import { prepareOffline } from './app/offline';
import { connect } from './state/bridge';
import { resume } from './storage/resume';

connect();
watchForCrashes();
void resume().then(prepareOffline);
createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
