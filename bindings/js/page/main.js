import { init } from "../src/index.js";
import { showCast } from "./cast.js";
import { parseCountries } from "./countries.js";
import { showHierarchy } from "./hierarchy.js";
import { showMap } from "./map.js";
import { showPath } from "./path.js";

try {
  const [text] = await Promise.all([fetch("countries.txt").then((file) => file.text()), init()]);
  const countries = parseCountries(text);
  showMap(countries);
  showPath();
  showCast();
  showHierarchy(countries);
} catch (error) {
  const failure = /** @type {HTMLElement} */ (document.getElementById("failure"));
  failure.textContent = `The page could not start. ${error}`;
  failure.hidden = false;
  throw error;
}
