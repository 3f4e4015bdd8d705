// Adds values on hover and switches for the traces. The report reads in full without it.
(() => {
  const readout = document.createElement('div');
  readout.className = 'readout off';
  document.body.append(readout);
  const minus = (text) => text.replace(/^-/, '−');

  /** Where the pointer is along a plot's axis, from 0 to 1. */
  function position({ polar }, box, event) {
    if (!polar) return (event.clientX - box.left) / box.width;
    const turn = Math.atan2(event.clientX - box.left - box.width / 2, box.top + box.height * polar.y - event.clientY);
    return ((polar.sense * turn) / (2 * Math.PI) - polar.start + 2) % 1;
  }

  function traceValues(svg, data, event) {
    const along = position(data, svg.getBoundingClientRect(), event);
    const distance = (at) => Math.abs(at / 1e4 - along);
    const nearest = data.at.reduce((best, at, i) => (distance(at) < distance(data.at[best]) ? i : best), 0);
    const lines = data.traces
      .filter((trace) => trace.y[nearest] !== null && svg.querySelector(`[data-trace="${trace.key}"]:not(.off)`))
      .map((trace) => `${trace.label}: ${minus(trace.y[nearest].toFixed(1))} ${data.unit}`);
    return [data.x.split('\n')[nearest], ...lines];
  }

  function pixels(image) {
    const [width, height] = [image.naturalWidth, image.naturalHeight];
    const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d');
    context.drawImage(image, 0, 0);
    return { width, height, colours: new Uint32Array(context.getImageData(0, 0, width, height).data.buffer) };
  }

  /** A map's value is found by looking its colour up in the colour bar. */
  function mapValue(svg, data, event, again) {
    if (!data.map) {
      const images = [
        svg.querySelector('image').getAttribute('href'),
        svg.parentNode.querySelector('.scale img').src,
      ].map((src) => Object.assign(new Image(), { src }));
      data.map = 'loading';
      Promise.all(images.map((image) => image.decode())).then(() => {
        [data.map, data.bar] = images.map(pixels);
        again();
      });
    }
    if (!data.bar) return [];
    const box = svg.querySelector('image').getBoundingClientRect();
    const index = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const column = index((event.clientX - box.left) / box.width, data.map.width);
    const row = index((event.clientY - box.top) / box.height, data.map.height);
    const step = data.bar.colours.indexOf(data.map.colours[row * data.map.width + column]);
    const angle = ([first, spacing], i) => Number((first + spacing * i).toFixed(2));
    const place = `θ ${angle(data.theta, row)}°, φ ${angle(data.phi, column)}°`;
    if (step < 0) return [place];
    const beyond = step === 0 ? ' or less' : step === data.bar.width - 1 ? ' or more' : '';
    const value = data.low + ((data.high - data.low) * step) / (data.bar.width - 1);
    return [place, `≈ ${minus(value.toFixed(1))} ${data.unit}${beyond}`];
  }

  for (const svg of document.querySelectorAll('svg[data-values]')) {
    let data;
    let latest;
    const show = (event) => {
      latest = event;
      data ??= JSON.parse(svg.dataset.values);
      readout.textContent = (data.traces ? traceValues : mapValue)(svg, data, event, () => latest && show(latest)).join(
        '\n',
      );
      readout.classList.toggle('off', !readout.textContent);
      const place = (at, size, room) => `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
      readout.style.left = '0';
      readout.style.left = place(event.clientX, readout.offsetWidth, document.documentElement.clientWidth);
      readout.style.top = place(event.clientY, readout.offsetHeight, innerHeight);
    };
    svg.addEventListener('pointermove', show);
    svg.addEventListener('pointerdown', show);
    svg.addEventListener('pointerleave', (event) => {
      if (event.pointerType === 'touch') return;
      latest = undefined;
      readout.classList.add('off');
    });
  }
  addEventListener('scroll', () => readout.classList.add('off'));

  for (const entry of document.querySelectorAll('.legend [data-switch]')) {
    entry.tabIndex = 0;
    entry.setAttribute('role', 'button');
    entry.setAttribute('aria-pressed', 'true');
    const flip = (event) => {
      event.preventDefault();
      const off = entry.getAttribute('aria-pressed') === 'true';
      entry.setAttribute('aria-pressed', String(!off));
      for (const trace of entry.closest('figure').querySelectorAll(`[data-trace="${entry.dataset.switch}"]`)) {
        trace.classList.toggle('off', off);
      }
    };
    entry.addEventListener('click', flip);
    entry.addEventListener('keydown', (event) => (event.key === 'Enter' || event.key === ' ') && flip(event));
  }
})();
