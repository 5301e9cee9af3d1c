export default `
CREATE TABLE bounds (
  id          TEXT PRIMARY KEY,
  machines    INTEGER NOT NULL,
  jobs        INTEGER NOT NULL, -- the most in one play
  ratio       TEXT NOT NULL,    -- exact
  strength    REAL NOT NULL,    -- the ratio, rounded, for sorting
  origin      TEXT NOT NULL,
  created_at  TEXT NOT NULL,
  certificate TEXT NOT NULL     -- JSON
);

-- The result of each search for a bound, and its version in small whole numbers.
CREATE TABLE run_bounds (
  run   INTEGER PRIMARY KEY REFERENCES runs,
  best  TEXT NOT NULL REFERENCES bounds,
  whole TEXT NOT NULL REFERENCES bounds
);
`;
