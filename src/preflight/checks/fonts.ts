import { error, type Finding, warning } from '../../design/finding.js';
import type { Plan } from '../../design/plan.js';
import type { Design } from '../../design/schema.js';
import { ownTexts } from '../../design/wording.js';
import { textsIn } from '../../language/catalogue.js';
import { languageName } from '../../language/tags.js';
import { fontNamed, fontsToSet, foreignFamily, missingCharacters } from '../../picture/font.js';
import type { Font } from '../../video/picture.js';
import type { DesignFile } from '../read-design.js';

type Placed = [Finding['path'], string];

/** A browser sets these in fonts of its own. */
const inBrowser = /^(keypad|card)\./;

/** All that the screen and the sheets may show, by the key of the design that it comes from. */
function placedTexts(design: Design): Placed[] {
  const { language = 'en', scale, instructions = [] } = design;
  const shipped = Object.entries(textsIn(language)).filter(([key]) => !inBrowser.test(key));
  const own = ownTexts(design).filter(({ key }) => !inBrowser.test(key));
  return [
    [['language'], shipped.map(([, text]) => text).join(' ')],
    ...own.map(({ path, text }): Placed => [path, text]),
    [['scale', 'question'], scale?.question ?? ''],
    [['scale', 'words'], scale?.words?.join(' ') ?? ''],
    [['instructions'], instructions.join(' ')],
  ];
}

const install = 'on Debian or Ubuntu, fonts-noto-cjk';

/** The fonts that a design's words need beside the usual one, and the words that none can set. */
export function fontsOf({ design, folder }: DesignFile): { fonts: Font[]; findings: Finding[] } {
  const named = design.font === undefined ? undefined : fontNamed(design.font, folder);
  if (design.font !== undefined && !named) {
    const message = `"${design.font}" is neither a font file nor a family that this machine has.`;
    return {
      fonts: [],
      findings: [
        error(['font'], message, 'Name a .ttf, .otf or .ttc file, or install the family.'),
      ],
    };
  }
  const texts = placedTexts(design);
  const chosen = named ? [{ ...named, first: true }] : [];
  const all = texts.map(([, text]) => text).join(' ');
  const { language = 'en' } = design;
  const fonts = fontsToSet(all, chosen, language);
  const findings = texts.flatMap(([path, text]) => {
    const missing = missingCharacters(text, fonts);
    if (missing.length === 0) return [];
    const some = `${missing.slice(0, 10).join(' ')}${missing.length > 10 ? ' …' : ''}`;
    const remedy = `Name a file that has them with "font", or install one: ${install} or fonts-noto-core.`;
    const message =
      path[0] === 'language'
        ? `This machine has no font for ${languageName(language)}, so ${some} would be empty boxes.`
        : `The font lacks these characters: ${some}, and so do the system's.`;
    return error(path, message, remedy);
  });
  const foreign = foreignFamily(fonts, language);
  if (foreign && findings.length === 0) {
    const message = `The font ${foreign} does not seem to be made for ${languageName(language)}, so some characters may have another region's shapes.`;
    const remedy = named
      ? 'Name one that is, or remove "font".'
      : `Install one that is: ${install}.`;
    findings.push(warning([named ? 'font' : 'language'], message, remedy));
  }
  return { fonts, findings };
}

/** The plan names its fonts, so that playout looks for none and the record tells which were used. */
export function withFonts(plan: Plan, fonts: Font[] = []): Plan {
  if (fonts.length === 0) return plan;
  for (const { segments } of plan.sessions.flatMap(({ cells }) => cells)) {
    for (const { content } of segments) if (content.kind === 'caption') content.fonts = fonts;
  }
  return { ...plan, fonts };
}
