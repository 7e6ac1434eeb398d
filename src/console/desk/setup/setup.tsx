import type { VNode } from 'preact';

export function SetUp(): VNode {
  return <main class="setup" />;
}
