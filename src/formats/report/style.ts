export const STYLE = `
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 1rem; max-width: 80rem; font: 16px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; margin: 0.3rem 0; }
h2 { font-size: 1.2rem; margin: 1.6rem 0 0.4rem; }
h3 { font-size: 1rem; margin: 1.1rem 0 0.1rem; }
p { margin: 0.3rem 0; }
a { color: #0b57a4; }
nav a { display: inline-block; margin-right: 1rem; }
figure { margin: 0.6rem 0; }
figure > svg { display: block; width: 100%; max-width: 36rem; height: auto; }
.note, figcaption { color: #555; font-size: 0.9rem; }
.caveat { padding-left: 0.6rem; border-left: 3px solid #d98a00; }
figcaption ul { margin: 0 0 0.4rem; padding: 0; list-style: none; color: #1b1b1b; }
.alarm { color: #a40000; font-weight: bold; }
table { border-collapse: collapse; width: 100%; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
.table, p, h2, summary { overflow-x: auto; }
.fraction { white-space: nowrap; }
th, td { padding: 0.3rem 0.4rem; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top; }
th, td + td { overflow-wrap: normal; }
td:has(button) { min-width: 11rem; }
#detail td:first-child { min-width: 5rem; }
[data-finding] { cursor: pointer; }
tr[data-finding]:hover, tr[aria-current] { background: #fff3d1; }
rect[aria-current], rect[data-finding]:hover { stroke: #0b57a4; stroke-width: 3; }
rect:focus:not(:focus-visible) { outline: none; }
:focus-visible { outline: 3px solid #0b57a4; outline-offset: 1px; }
button { font: inherit; cursor: pointer; }
td button { padding: 0; border: 0; background: none; color: #0b57a4; text-align: left; }
#detail { border: 1px solid #bbb; border-radius: 6px; padding: 0.8rem; margin: 1rem 0; }
#detail h2 { margin-top: 0; font-size: 1.05rem; }
#detail td { overflow-wrap: anywhere; }
#detail table { margin-bottom: 0.7rem; }
textarea { width: 100%; margin-top: 0.4rem; font: 0.8rem ui-monospace, monospace; }
@media (max-width: 599px) {
  main thead { display: none; }
  main tr:has([data-head]) { display: flex; flex-wrap: wrap; gap: 0 1rem; padding: 0.4rem 0; border-bottom: 1px solid #ddd; }
  main td[data-head] { padding: 0; border: 0; overflow-wrap: anywhere; }
  main td[data-head]::before { content: attr(data-head) " "; color: #555; }
  main td[data-head]:has(button) { flex: 0 0 100%; }
  main td[data-head]:has(button)::before { content: none; }
}
@media (min-width: 900px) {
  .columns { display: grid; grid-template-columns: minmax(0, 6fr) minmax(0, 5fr); gap: 2rem; }
  #detail { position: sticky; top: 1rem; max-height: calc(100vh - 2rem); overflow-y: auto; }
}
`;
