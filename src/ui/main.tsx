import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './styles/theme.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/charts.css';
import { App } from './app/App';
import { firstVisit } from './app/firstVisit';
import { connect } from './state/bridge';

connect();
void firstVisit();
createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
