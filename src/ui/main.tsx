import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './shared/styles/theme.css';
import './shared/styles/controls.css';
import './shared/styles/layout.css';
import './shared/styles/charts.css';
import { connect } from './shared/state/bridge';
import { App } from './shell/App';
import { watchForCrashes } from './shell/crashes';
import { prepareOffline } from './shell/offline';
import { Providers } from './shell/Providers';
import { resume } from './shell/storage/resume';

connect();
watchForCrashes();
void resume().then(prepareOffline);
createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <Providers>
      <App />
    </Providers>
  </StrictMode>,
);
