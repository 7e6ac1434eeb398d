import { render, type VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { ShowState } from '../../remote/api.js';
import { follow, type Link } from '../events.js';
import { recall, remember } from '../storage.js';
import { makeClient } from './client.js';
import { Shell } from './shell.js';
import { SignIn } from './sign-in.js';

/** Takes the token out of the link, so that it stays out of sight and out of bookmarks. */
function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given === null) return recall('localStorage', 'token', '');
  history.replaceState(null, '', location.pathname);
  return given;
}

function Console(): VNode {
  const [token, setToken] = useState(takeToken);
  const [tries, setTries] = useState(0);
  const [link, setLink] = useState<Link>('connecting');
  const [state, setState] = useState<ShowState>();
  const [preview, setPreview] = useState<string>();
  const client = useMemo(() => makeClient(token), [token]);

  useEffect(() => {
    const event = (name: string, data: string): void => {
      if (name === 'state') setState(JSON.parse(data) as ShowState);
      if (name === 'preview') setPreview(`data:image/jpeg;base64,${data}`);
    };
    setLink('connecting');
    return follow('/api/events?preview=true', token, { event, link: setLink });
  }, [token, tries]);

  // A controller that has restarted may have no output open.
  useEffect(() => void (link === 'lost' && setPreview(undefined)), [link]);

  useEffect(() => {
    if (link === 'live') remember('localStorage', 'token', token);
  }, [link]);

  useEffect(() => {
    addEventListener('hashchange', () => setToken((old) => takeToken() || old));
  }, []);

  if (link === 'refused') {
    const signIn = (typed: string): void => (
      setToken(typed),
      setTries(tries + 1),
      setState(undefined)
    );
    return <SignIn wrong={token !== ''} onToken={signIn} />;
  }
  if (state) return <Shell {...{ state, preview, client }} live={link === 'live'} />;
  return (
    <p class="empty">
      {link === 'lost' ? 'The controller does not answer. Trying again…' : 'Connecting…'}
    </p>
  );
}

document.body.replaceChildren();
render(<Console />, document.body);
