/** The page's whole behaviour. It is written into the page as text, so it may use nothing from outside itself. */
export function enliven(): void {
  const panel = document.querySelector('#detail') as HTMLElement;
  const machineOf = panel.parentElement as HTMLElement;
  const isNarrow = matchMedia('(max-width: 899px)');
  const moves: Record<string, number[]> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, 1],
    ArrowDown: [0, -1],
  };
  const choiceAt = (event: Event): HTMLElement | null => (event.target as Element).closest('[data-finding]');

  function show(choice: HTMLElement, byUser: boolean): void {
    const id = choice.dataset.finding ?? '';
    const drawn = document.getElementById(`finding-${id}`);
    const template = (drawn ?? document.getElementById('not-drawn')) as HTMLTemplateElement;
    panel.replaceChildren(template.content.cloneNode(true));
    if (!drawn) panel.querySelector('code')?.append(id);
    (panel.querySelector('.note') as HTMLElement).textContent = choice.querySelector('title')?.textContent ?? '';
    for (const other of document.querySelectorAll('[aria-current]')) other.removeAttribute('aria-current');
    choice.setAttribute('aria-current', 'true');
    // On a phone there is no room beside the choice, so the panel goes just below it.
    if (isNarrow.matches && byUser) choice.closest('figure, .table')?.after(panel);
    else machineOf.append(panel);
    if (isNarrow.matches && byUser) panel.firstElementChild?.scrollIntoView({ block: 'center' });
  }

  async function copy(button: HTMLElement): Promise<void> {
    const source = panel.querySelector('textarea') as HTMLTextAreaElement;
    source.select();
    try {
      await navigator.clipboard.writeText(source.value);
      button.textContent = 'Copied';
    } catch {
      button.textContent = 'Selected: now press Ctrl+C';
    }
  }

  document.addEventListener('click', (event) => {
    const [choice, target] = [choiceAt(event), event.target as HTMLElement];
    if (choice) show(choice, true);
    else if (target.matches('.copy')) copy(target);
    else if (target.matches('a[download]')) {
      const svg = new XMLSerializer().serializeToString(target.closest('figure')?.firstElementChild as Element);
      target.setAttribute('href', `data:image/svg+xml,${encodeURIComponent(svg)}`);
    }
  });

  document.addEventListener('keydown', (event) => {
    const tile = choiceAt(event);
    const place = tile?.dataset.place?.split(' ').map(Number);
    const move = moves[event.key];
    if (!tile || !place || !(move || event.key === 'Enter' || event.key === ' ')) return;
    event.preventDefault();
    if (!move) {
      show(tile, true);
      return;
    }
    const next = tile.parentElement?.querySelector<HTMLElement>(
      `[data-place="${place[0] + move[0]} ${place[1] + move[1]}"]`,
    );
    if (!next) return;
    tile.setAttribute('tabindex', '-1');
    next.setAttribute('tabindex', '0');
    next.focus();
  });

  isNarrow.addEventListener('change', () => machineOf.append(panel));
  const rows = [...document.querySelectorAll<HTMLElement>('tr[data-finding]')];
  const first = rows.find(({ dataset }) => dataset.finding === panel.dataset.first) ?? rows[0];
  if (first) show(first, false);
}
