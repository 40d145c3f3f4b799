// Lists every label of a figure that leaves its picture or covers another label, and a page or figure that is wider than its window.
(() => {
  const faults = document.documentElement.scrollWidth > innerWidth ? ["The page scrolls sideways."] : [];
  for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect();
    if (frame.right > innerWidth) {
      faults.push(`${svg.parentElement.id} is wider than the window.`);
    }
    const labels = [...svg.querySelectorAll("text")].filter(text => text.textContent.trim()).map(text => {
      // A line's box has a little space above and below its letters.
      const box = text.getBoundingClientRect();
      const turned = text.getAttribute("transform").includes("rotate");
      const [x, y] = turned ? [0.1 * box.width, 0] : [0, 0.1 * box.height];
      return { text: text.textContent, left: box.left + x, right: box.right - x, top: box.top + y, bottom: box.bottom - y };
    });
    labels.forEach((a, index) => {
      if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom) {
        faults.push(`${svg.parentElement.id}: "${a.text}" is clipped.`);
      }
      for (const b of labels.slice(0, index).filter(b => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)) {
        faults.push(`${svg.parentElement.id}: "${a.text}" overlaps "${b.text}".`);
      }
    });
  }
  return faults;
})()
