// The daemon renders all views. This script keeps them up to date, posts their forms, and shows a chart's values.
'use strict';

// It lies beside this script, also under the path of a reverse proxy.
const PULSE_PATH = new URL('pulse', document.currentScript.src).pathname;
const PULSE_INTERVAL_MS = 2000;
const REQUEST_TIMEOUT_MS = 8000;

// The tooltip keeps these distances from the pointer and from the edge of the window.
const TOOLTIP_OFFSET_PX = 14;
const TOOLTIP_MARGIN_PX = 8;

// The statuses of a receipt which mean that the daemon has the message.
const TAKEN_STATUSES = ['accepted', 'repeat', 'held'];

// What each status of an import's report means. Any other status is a refusal.
const IMPORT_OUTCOMES = {
  preview: 'Nothing is stored yet.',
  stored: '✔ Stored.',
  repeat: '✔ These values were stored before.',
};

// ControlRoomLayout.razor has these elements. An update replaces only <main>, so they stay.
const banner = document.getElementById('banner');
const connectionState = document.getElementById('link');
const connectionWarning = document.getElementById('lost');
const statusMessage = document.getElementById('said');

// The version of the daemon's state that the view shows. It is empty for a view that must not update itself.
let shownVersion = document.body.dataset.version;
let shownBannerHtml = null;
let lastContact = new Date();

// Following the daemon

/** The daemon answered, but with a status which means that it cannot serve the page. */
class UnavailableError extends Error {}

/** Asks the daemon whether anything has changed, again and again. */
async function followDaemon() {
  try {
    await catchUp();
    lastContact = new Date();
    showConnected();
  } catch (error) {
    showDisconnected(error instanceof UnavailableError ? error.message : 'it does not answer');
  }

  setTimeout(followDaemon, PULSE_INTERVAL_MS);
}

async function catchUp() {
  const response = await get(PULSE_PATH);
  const pulse = await response.json();

  // A screen reader announces every change of the banner, so an equal one is left alone.
  if (pulse.banner !== shownBannerHtml) {
    banner.innerHTML = pulse.banner;
    shownBannerHtml = pulse.banner;
  }

  if (shownVersion && pulse.version !== shownVersion) {
    await updateView();
  }
}

/** Fetches from the daemon. A 400 or a 404 is no failure, since it is a view with an explanation. */
async function get(url) {
  const response = await fetch(url, { signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS), cache: 'no-store' });
  if (response.status >= 500 || response.status === 401 || response.status === 403) {
    throw new UnavailableError(`it answers ${response.status}`);
  }

  return response;
}

function showConnected() {
  connectionState.textContent = shownVersion ? 'live' : 'connected';
  connectionWarning.textContent = '';
  connectionWarning.hidden = true;
  document.body.classList.remove('lost');
}

function showDisconnected(cause) {
  const since = lastContact.toLocaleTimeString();
  const warning = `✖ The daemon is lost: ${cause}. What you see is from ${since}, and may be out of date.`;

  // A screen reader would announce the same warning again each time that it is set.
  if (connectionWarning.textContent !== warning) {
    connectionWarning.textContent = warning;
  }

  connectionState.textContent = 'not connected';
  connectionWarning.hidden = false;
  document.body.classList.add('lost');
}

// Updating the view

/** Replaces the view by a fresh one. What is being typed, what is open and what has the focus all stay. */
async function updateView() {
  const response = await get(location.href);
  const freshPage = new DOMParser().parseFromString(await response.text(), 'text/html');
  const freshMain = freshPage.getElementById('main');
  const oldMain = document.getElementById('main');

  // Links are replaced and have no ids, so a link with the focus is found again by its position.
  const focused = document.activeElement;
  const focusedLinkIndex = [...oldMain.querySelectorAll('a')].indexOf(focused);

  moveElementsInUse(oldMain, freshPage, focused);
  oldMain.replaceWith(freshMain);
  shownVersion = freshPage.body.dataset.version;

  const toFocus = focusedLinkIndex >= 0 ? freshMain.querySelectorAll('a')[focusedLinkIndex] : focused;
  toFocus?.focus({ preventScroll: true });
}

/** Moves the elements that hold the operator's work into the fresh page, in place of their counterparts. */
function moveElementsInUse(oldMain, freshPage, focused) {
  // A form without an id only chooses what the view shows, and a view has at most one.
  const queryForm = oldMain.querySelector('form:not([id])');
  if (queryForm) {
    freshPage.querySelector('form:not([id])')?.replaceWith(queryForm);
  }

  const inUse = new Set(oldMain.querySelectorAll('form[id][data-touched], form[id]:focus-within, details[id]'));
  if (focused.form?.id) {
    inUse.add(focused.form);
  }

  for (const element of inUse) {
    freshPage.getElementById(element.id)?.replaceWith(element);
  }
}

// Posting forms

async function handleSubmit(event) {
  const form = event.target;
  statusMessage.textContent = 'Working…';
  if (form.method !== 'post') {
    return;
  }

  event.preventDefault();
  if (form.dataset.busy) {
    return;
  }

  const fields = new FormData(form);
  const token = fields.get('token');
  fields.delete('token');

  form.dataset.busy = 'yes';
  if (form.id === 'upload') {
    const shouldStore = event.submitter?.name === 'store';
    await uploadFile(form, fields, token, shouldStore);
  } else {
    await sendMessage(form, fields, token);
  }

  delete form.dataset.busy;
}

function handleInput(event) {
  const form = event.target.form;
  form.dataset.touched = 'yes';

  // Only what was previewed can be stored.
  if (form.elements.store) {
    form.elements.store.disabled = true;
  }
}

/** Posts to the daemon and gives its answer, or a refusal of the same shape if there is none. */
async function post(url, body, token) {
  // Without the browser's own credentials, a wrong token does not make the browser ask for a login.
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const credentials = token ? 'omit' : 'same-origin';
  try {
    const response = await fetch(url, { method: 'POST', body, headers, credentials });
    return await response.json();
  } catch {
    return { reason: 'the daemon did not answer. Look whether it took effect before you try again.' };
  }
}

async function sendMessage(form, fields, token) {
  const receipt = await post(form.getAttribute('action'), new URLSearchParams(fields), token);
  if (!TAKEN_STATUSES.includes(receipt.status)) {
    statusMessage.textContent = `✖ Not done: ${receipt.reason}`;
    return;
  }

  const action = form.querySelector('button').textContent;
  statusMessage.textContent = `✔ ${action}: ${receipt.status}.${receipt.note ? ` Note: ${receipt.note}` : ''}`;
  form.reset();
  delete form.dataset.touched;
}

// Uploading a file

/** Posts the file as the body, with the other fields in the address. */
async function uploadFile(form, fields, token, shouldStore) {
  const file = fields.get('file');
  fields.delete('file');

  // Doubtful values are stored only after a preview has shown the doubt.
  const doubtWasShown = Boolean(form.elements.store.dataset.doubted);
  const query = new URLSearchParams(fields);
  query.append('name', file.name);
  query.append('preview', !shouldStore);
  query.append('force', shouldStore && doubtWasShown);

  const report = await post(`${form.getAttribute('action')}?${query}`, file, token);
  showImportReport(form, report);
  statusMessage.textContent = '';
}

function showImportReport(form, report) {
  const paragraphs = describeImport(report).map(createParagraph);
  form.querySelector('output').replaceChildren(...paragraphs);

  const storeButton = form.elements.store;
  storeButton.disabled = report.status !== 'preview';
  storeButton.textContent = report.doubt ? 'Store all the same' : 'Store';
  storeButton.dataset.doubted = report.doubt ?? '';
}

function describeImport(report) {
  const outcome = IMPORT_OUTCOMES[report.status];
  if (!outcome) {
    return [`✖ ${report.reason}`];
  }

  const lines = [
    `${report.file}: ${report.format}, times in ${report.timeZone}.`,
    `In the file, ${describeSeries(report.series[0])}`,
    `Into ${describeSeries(report.into)}`,
    ...report.notes,
  ];
  if (report.doubt) {
    lines.push(`▲ Doubtful: ${report.doubt}.`);
  }

  lines.push(outcome);
  return lines;
}

function describeSeries(series) {
  const unit = series.unit ? ` in ${series.unit}` : '';
  const counts = `${series.count} values${unit}, ${series.missing} missing`;
  const times = `from ${series.first} to ${series.last} in steps of ${series.steps.join(', ')}`;
  const values = `Least ${series.min}, mean ${series.mean}, most ${series.max}`;
  return `${series.name}: ${counts}, ${times}. ${values}.`;
}

function createParagraph(text) {
  const paragraph = document.createElement('p');
  paragraph.textContent = text;
  return paragraph;
}

// Showing a chart's values

const tooltip = document.createElement('div');
tooltip.id = 'tip';

function handlePointerMove(event) {
  tooltip.textContent = takeTooltipText(event.target);

  const maxLeft = window.innerWidth - tooltip.offsetWidth - TOOLTIP_MARGIN_PX;
  tooltip.style.left = `${Math.min(event.clientX + TOOLTIP_OFFSET_PX, maxLeft)}px`;

  const maxTop = window.innerHeight - tooltip.offsetHeight - TOOLTIP_MARGIN_PX;
  tooltip.style.top = `${Math.min(event.clientY + TOOLTIP_OFFSET_PX, maxTop)}px`;
}

/** Gives the values of a strip in a chart. It removes the strip's <title>, or the browser would show that as well. */
function takeTooltipText(element) {
  if (!element.matches?.('.tip')) {
    return '';
  }

  const title = element.querySelector('title');
  if (title) {
    element.dataset.values = title.textContent;
    title.remove();
  }

  return element.dataset.values;
}

// The status message

function handleClick(event) {
  if (event.target === statusMessage) {
    clearStatusMessage();
  }

  // That view solves several plans before it answers.
  if (event.target.matches?.('a[href*="/why"]:not([download])')) {
    statusMessage.textContent = 'Planning again…';
  }
}

function clearStatusMessage() {
  statusMessage.textContent = '';
}

// Starting

document.body.append(tooltip);
document.addEventListener('submit', handleSubmit);
document.addEventListener('input', handleInput);
document.addEventListener('pointermove', handlePointerMove);
document.addEventListener('click', handleClick);

// The Back button restores a view together with the message that it showed when it was left.
window.addEventListener('pageshow', clearStatusMessage);

followDaemon();
