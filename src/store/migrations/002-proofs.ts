export default `
CREATE TABLE proofs (
  id          TEXT PRIMARY KEY,
  policy      TEXT NOT NULL,
  policy_hash TEXT NOT NULL,    -- empty for a built-in policy
  params      TEXT NOT NULL,    -- JSON
  machines    INTEGER NOT NULL,
  jobs        INTEGER NOT NULL, -- it covers the instances of at most this many jobs
  supremum    TEXT NOT NULL,    -- exact
  pinned      INTEGER NOT NULL, -- its id was shown to a user, so a longer proof does not replace it
  created_at  TEXT NOT NULL,
  certificate TEXT NOT NULL     -- JSON
);
CREATE INDEX proofs_by_target ON proofs (policy, policy_hash, params, machines, jobs DESC);
`;
