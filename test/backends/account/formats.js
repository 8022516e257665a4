// Each format is a stand-in, as in ../wire-formats.js, and says what its recipe can do:
//   twoFactor  `wrong` is the status for a wrong code; `recovery`, `sends` and `ends` name more that it has
//   reset, verification, link  turn a mailed secret into the fields that the app passes
//   resends, emailCode, passkeys
// `serve` finds `mail`, `party` (WebAuthn's verifier) and `wantsCode` on its server.
import { allauth } from './allauth.js';
import { aspnet } from './aspnet.js';
import { directus } from './directus.js';
import { fortify } from '../recipes/fortify.js';
import { pocketbase } from '../recipes/pocketbase.js';
import { supabase } from '../recipes/supabase.js';

export const accountFormats = [allauth, aspnet, directus, fortify, pocketbase, supabase];
