// The page is complete without this; it only adds the copy buttons.
for (const button of document.querySelectorAll(".reproducer > button")) {
  const details = button.nextElementSibling;
  const code = details.querySelector("pre");
  button.hidden = false;
  button.addEventListener("click", async () => {
    let copied = true;
    try {
      await navigator.clipboard.writeText(code.textContent);
    } catch {
      // Plain http and sandboxed frames have no clipboard; a selection can still be copied.
      details.open = true;
      getSelection().selectAllChildren(code);
      copied = document.execCommand("copy");
    }
    button.textContent = copied ? "Copied" : "Selected";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
}
