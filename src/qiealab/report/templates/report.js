// The page is complete without this script, which only adds filters.
for (const panel of document.querySelectorAll(".published")) {
  const [filters, search, verdict, count] = [".filters", "input", "select", "output"].map((name) =>
    panel.querySelector(name),
  );
  const rows = [...panel.querySelectorAll("tbody tr")];
  const texts = rows.map((row) => row.textContent.toLowerCase());
  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    rows.forEach((row, index) => {
      const wanted = !verdict.value || row.dataset.tone === verdict.value;
      row.hidden = !(wanted && words.every((word) => texts[index].includes(word)));
    });
    count.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  };
  filters.addEventListener("input", filter);
  filters.hidden = false;
  filter();
}
