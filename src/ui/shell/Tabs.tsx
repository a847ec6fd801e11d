import type { KeyboardEvent, ReactElement } from 'react';
import { showTab, tabs, useApp } from '../shared/state/store';

export function Tabs(): ReactElement {
  const current = useApp((state) => state.tab);
  const move = (event: KeyboardEvent): void => {
    const index = tabs.indexOf(current);
    const wanted = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    const tab = wanted === undefined ? undefined : tabs.at(wanted);
    if (!tab) return;
    event.preventDefault();
    showTab(tab);
    document.getElementById(`tab-${tab}`)?.focus();
  };
  return (
    <div className="tabs" role="tablist" aria-label="Screens" onKeyDown={move}>
      {tabs.map((tab) => (
        <button
          key={tab}
          id={`tab-${tab}`}
          type="button"
          role="tab"
          aria-selected={tab === current}
          aria-controls="screen"
          tabIndex={tab === current ? 0 : -1}
          onClick={() => showTab(tab)}
        >
          {tab}
        </button>
      ))}
    </div>
  );
}
