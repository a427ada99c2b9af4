// Several cells pasted into the grid go to the server, which reads them and shows a preview.

const form = document.getElementById("paste-form");

document.getElementById("grid")?.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  form.elements.pasted.value = text;
  form.requestSubmit();
});
