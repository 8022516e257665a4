import type { Passwords } from '../auth/passwords.js';
import type { Campaign } from './campaign.js';
import type { Users } from './users.js';

export const DEMO_ACCOUNTS = [
  { displayName: 'Demo Donor', email: 'donor@example.test', password: 'demo-donor', roles: [] },
  { displayName: 'Demo Admin', email: 'admin@example.test', password: 'demo-admin', roles: ['admin'] },
];

const CANDIDATES = [
  ['Kingfisher', 'Quick decisions, clean rivers and a perch for everyone.'],
  ['Barn Owl', 'Listens first. Works the night shift so that you need not.'],
  ['Puffin', 'Ten fish in one beak: a record of delivering more.'],
  ['Goldfinch', 'Will let the thistles grow and the verges go wild.'],
] as const;

export async function addDemoData(users: Users, passwords: Passwords, campaign: Campaign): Promise<void> {
  for (const { displayName, email, password, roles } of DEMO_ACCOUNTS) {
    const user = users.findByEmail(email) ?? users.create(displayName, email, await passwords.hash(password), roles);
    if (!user.emailVerified) users.markEmailVerified(user.id);
  }
  if (campaign.candidates().length) return;
  for (const [name, slogan] of CANDIDATES) campaign.addCandidate(name, slogan);
}
