/** The zone abbreviations that PostgreSQL reads by default. Each group is a meaning and its abbreviations. */

const STANDARD_OFFSETS = `
  -10 hst taht; -9:30 mart; -9 akst gamt; -8 pst; -7 mst; -6 cst galt; -5 act cot est pet;
  -4 amt ast bot; -3:30 nft nst; -3 bra brt gft pmst uyt wgt; -2 fnt; -1 azot egt;
  +0 gmt uct ut utc wet z zulu; +1 cet met mez wat; +2 eet ist sast; +3 eat fet; +3:30 irt;
  +4 mut ret sct; +4:30 aft; +5 mvt pkt tft tjt uzt; +5:45 npt; +6 almt bdt btt xjt; +6:30 mmt;
  +7 cxt ict wast; +8 awst bnt bort cct hkt myt pht; +8:45 acwst; +9 jayt jst kst pwt; +9:30 acst cast;
  +10 aest chut ddut ligt mpt pgt trut yapt; +10:30 lhst; +11 pont vut;
  +12 fjt gilt mht nzst nzt tvt wakt wft; +12:45 chast; +13 tot`;

const SUMMER_OFFSETS = `
  -8 akdt; -7 pdt; -6 mdt; -5 cdt; -4 edt; -3 adt clst pyst; -2:30 ndt; -2 brst pmdt uyst wgst; -1 fnst;
  +0 azost egst; +1 bst wetdst; +2 bdst cest cetdst mest mesz metdst; +3 eest eetdst idt; +4 msd;
  +5 must; +6 kgst pkst uzst yekst; +7 almst; +8 wadt; +9 awsst ulast wdt; +10 kdt;
  +10:30 acdt acsst cadt sadt; +11 aedt aesst; +13 fjst nzdt; +13:45 chadt`;

/** These have meant different offsets over the years, so they follow a zone. */
const ZONES = `
  America/Argentina/Buenos_Aires art arst; America/Santiago clt; America/Guyana gyt;
  America/Asuncion pyt; America/Caracas vet; Antarctica/Davis davt; Antarctica/Mawson mawt;
  Asia/Yerevan amst; Asia/Anadyr anast anat; Asia/Baku azst azt; Asia/Tbilisi gest get;
  Asia/Irkutsk irkst irkt; Asia/Bishkek kgt; Asia/Krasnoyarsk krast krat; Asia/Colombo lkt;
  Asia/Magadan magst magt; Asia/Novosibirsk novst novt; Asia/Omsk omsst omst; Asia/Kamchatka petst pett;
  Asia/Singapore sgt; Asia/Ashgabat tmt; Asia/Ulaanbaatar ulat; Asia/Vladivostok vlast vlat;
  Asia/Yakutsk yakst yakt; Asia/Yekaterinburg yekt; Atlantic/Stanley fkst fkt; Australia/Lord_Howe lhdt;
  Europe/Moscow msk; Europe/Volgograd volt; Indian/Chagos iot; Pacific/Rarotonga ckt;
  Pacific/Easter easst east; Pacific/Kosrae kost; Pacific/Kiritimati lint; Pacific/Niue nut;
  Pacific/Fakaofo tkt`;

export type Abbreviation = Readonly<{ kind: 'offset' | 'zone'; meaning: string }>;

function entries(kind: Abbreviation['kind'], groups: string): [string, Abbreviation][] {
  return groups.split(';').flatMap((group) => {
    const [meaning, ...words] = group.trim().split(' ');
    return words.map((word): [string, Abbreviation] => [word, { kind, meaning }]);
  });
}

let abbreviations: ReadonlyMap<string, Abbreviation> | undefined;

export function findAbbreviation(lowerCaseWord: string): Abbreviation | undefined {
  abbreviations ??= new Map([
    ...entries('offset', STANDARD_OFFSETS),
    ...entries('offset', SUMMER_OFFSETS),
    ...entries('zone', ZONES),
  ]);
  return abbreviations.get(lowerCaseWord);
}
