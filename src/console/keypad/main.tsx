import { render } from 'preact';
import { Page } from './page.js';

// A phone that locks itself misses the next vote. Browsers offer this only with TLS.
function stayAwake(): void {
  if ('wakeLock' in navigator) navigator.wakeLock.request().catch(() => undefined);
}

stayAwake();
document.addEventListener('visibilitychange', stayAwake);
addEventListener('hashchange', () => location.reload());
document.body.replaceChildren();
render(<Page token={location.hash.slice(1)} />, document.body);
