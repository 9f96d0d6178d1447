// The daemon makes all views. This keeps them up to date, sends their forms, and shows a chart's values.
'use strict';

const byId = id => document.getElementById(id);
const clock = () => new Date().toLocaleTimeString();
const patience = 8000;
let version = document.body.dataset.version;
let lastContact = clock();
let banner = null;

async function read(url) {
  const answer = await fetch(url, { signal: AbortSignal.timeout(patience), cache: 'no-store' });
  if (answer.status >= 500 || answer.status === 401 || answer.status === 403) throw new Error(`it answers ${answer.status}`);
  return answer;
}

// What is being typed, what is open and what has the focus all stay.
async function update() {
  const page = new DOMParser().parseFromString(await (await read(location.href)).text(), 'text/html');
  const [old, next, focused] = [byId('main'), page.getElementById('main'), document.activeElement];
  const place = [...old.querySelectorAll('a')].indexOf(focused);
  const asking = old.querySelector('form:not([id])');
  if (asking) next.querySelector('form:not([id])')?.replaceWith(asking);
  for (const kept of old.querySelectorAll('form[id][data-touched], form[id]:focus-within, details[id]')) page.getElementById(kept.id)?.replaceWith(kept);
  if (focused.form?.id) page.getElementById(focused.form.id)?.replaceWith(focused.form);
  old.replaceWith(next);
  (place >= 0 ? next.querySelectorAll('a')[place] : focused)?.focus({ preventScroll: true });
  version = page.body.dataset.version;
}

async function look() {
  let cause = null;
  try {
    const pulse = await (await read('/page/pulse')).json();
    if (pulse.banner !== banner) byId('banner').innerHTML = banner = pulse.banner;
    if (version && pulse.version !== version) await update();
    lastContact = clock();
  } catch (error) {
    cause = error.message.startsWith('it answers') ? error.message : 'it does not answer';
  }

  const text = cause ? `✖ The daemon is lost: ${cause}. What you see is from ${lastContact}, and may be out of date.` : '';
  if (byId('lost').textContent !== text) byId('lost').textContent = text;
  byId('lost').hidden = !cause;
  byId('link').textContent = cause ? 'not connected' : version ? 'live' : 'connected';
  document.body.classList.toggle('lost', !!cause);
  setTimeout(look, 2000);
}

// With a token of its own, a refusal does not make the browser ask for a login.
async function post(url, body, token) {
  try {
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    return await (await fetch(url, { method: 'POST', body, headers, credentials: token ? 'omit' : 'same-origin' })).json();
  } catch {
    return { reason: 'the daemon did not answer. Look whether it took effect before you try again.' };
  }
}

function describe(one) {
  return `${one.name}: ${one.count} values${one.unit ? ` in ${one.unit}` : ''}, ${one.missing} missing, from ${one.first} to ${one.last} `
    + `in steps of ${one.steps.join(', ')}. Least ${one.min}, mean ${one.mean}, most ${one.max}.`;
}

async function upload(form, fields, token, stores) {
  const [file, store] = [fields.get('file'), form.elements.store];
  fields.delete('file');
  const query = new URLSearchParams([...fields, ['name', file.name], ['preview', !stores], ['force', stores && !!store.dataset.doubted]]);
  const report = await post(`${form.getAttribute('action')}?${query}`, file, token);
  const verdict = { preview: 'Nothing is stored yet.', stored: '✔ Stored.', repeat: '✔ These values were stored before.' }[report.status];
  const lines = !verdict ? [`✖ ${report.reason}`] : [
    `${report.file}: ${report.format}, times in ${report.timeZone}.`, `In the file, ${describe(report.series[0])}`, `Into ${describe(report.into)}`,
    ...report.notes, ...report.doubt ? [`▲ Doubtful: ${report.doubt}.`] : [], verdict,
  ];
  form.querySelector('output').replaceChildren(...lines.map(line => Object.assign(document.createElement('p'), { textContent: line })));
  Object.assign(store, { disabled: report.status !== 'preview', textContent: report.doubt ? 'Store all the same' : 'Store' });
  store.dataset.doubted = report.doubt ?? '';
}

async function send(form, fields, token) {
  const receipt = await post(form.getAttribute('action'), new URLSearchParams(fields), token);
  const isTaken = ['accepted', 'repeat', 'held'].includes(receipt.status);
  byId('said').textContent = isTaken ? `✔ ${form.querySelector('button').textContent}: ${receipt.status}.` : `✖ Not done: ${receipt.reason}`;
  if (isTaken) {
    form.reset();
    delete form.dataset.touched;
  }
}

document.addEventListener('submit', async event => {
  const form = event.target;
  byId('said').textContent = 'Working…';
  if (form.method !== 'post') return;
  event.preventDefault();
  if (form.dataset.busy) return;
  const fields = new FormData(form);
  const token = fields.get('token');
  fields.delete('token');
  form.dataset.busy = 'yes';
  await (form.id === 'upload' ? upload(form, fields, token, event.submitter?.name === 'store') : send(form, fields, token));
  delete form.dataset.busy;
  if (form.id === 'upload') byId('said').textContent = '';
});

// Only what was previewed can be stored.
document.addEventListener('input', ({ target }) => {
  target.form.dataset.touched = 'yes';
  if (target.form.elements.store) target.form.elements.store.disabled = true;
});

const tip = document.body.appendChild(Object.assign(document.createElement('div'), { id: 'tip' }));
document.addEventListener('pointermove', ({ target, clientX, clientY }) => {
  const title = target.matches?.('.tip') && target.querySelector('title');
  if (title) {
    target.dataset.values = title.textContent;
    title.remove();
  }

  tip.textContent = target.dataset?.values ?? '';
  tip.style.left = `${Math.min(clientX + 14, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${Math.min(clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
});

document.addEventListener('click', ({ target }) => {
  if (target.id === 'said') target.textContent = '';
  if (target.matches?.('a[href*="/why"]:not([download])')) byId('said').textContent = 'Planning again…';
});
addEventListener('pageshow', () => { byId('said').textContent = ''; });
look();
