/** The player's own words. The translations are model-made; other languages get English. */

const ENGLISH = {
  locale: "en",
  controls: "Controls",
  undo: "Undo",
  restart: "Restart",
  language: "Language",
  dark: "Dark theme",
  choices: "Choices",
  chosen: "You chose:",
  proceed: "Continue",
  skip: "Skip the pause",
  working: "Working…",
  end: "The End",
  confirm: "Start again from the beginning? Your progress will be lost.",
  cancel: "Cancel",
  dismiss: "Dismiss",
  earlier: "Earlier lines are not shown.",
  fault: "The story has run into an error",
  fallBack: "Go on from the last checkpoint",
  lostPlace: "The story has changed, so it goes on from your last checkpoint.",
  reworded: "The story has changed. What you chose now reads:",
  unreadable: "Your saved game cannot be read. It was left untouched, and a new game has begun.",
  unsaved: "This browser is not saving your progress: its storage is full or switched off.",
};

export type Words = typeof ENGLISH;

const FRENCH: Words = {
  locale: "fr",
  controls: "Commandes",
  undo: "Revenir",
  restart: "Recommencer",
  language: "Langue",
  dark: "Thème sombre",
  choices: "Choix",
  chosen: "Votre choix :",
  proceed: "Continuer",
  skip: "Passer la pause",
  working: "Un instant…",
  end: "Fin",
  confirm: "Reprendre depuis le début\u00a0? Votre progression sera perdue.",
  cancel: "Annuler",
  dismiss: "Fermer",
  earlier: "Les lignes précédentes ne sont pas affichées.",
  fault: "L’histoire a rencontré une erreur",
  fallBack: "Reprendre au dernier point de passage",
  lostPlace: "L’histoire a changé\u00a0: elle reprend à votre dernier point de passage.",
  reworded: "L’histoire a changé. Votre choix se lit désormais\u00a0:",
  unreadable:
    "Votre sauvegarde est illisible. Elle reste intacte, et une nouvelle partie commence.",
  unsaved: "Ce navigateur n’enregistre pas votre progression\u00a0: stockage plein ou désactivé.",
};

const GERMAN: Words = {
  locale: "de",
  controls: "Steuerung",
  undo: "Zurück",
  restart: "Neu beginnen",
  language: "Sprache",
  dark: "Dunkles Design",
  choices: "Auswahl",
  chosen: "Deine Wahl:",
  proceed: "Weiter",
  skip: "Pause überspringen",
  working: "Einen Moment…",
  end: "Ende",
  confirm: "Von vorn beginnen? Dein Fortschritt geht verloren.",
  cancel: "Abbrechen",
  dismiss: "Schließen",
  earlier: "Frühere Zeilen werden nicht angezeigt.",
  fault: "In der Geschichte ist ein Fehler aufgetreten",
  fallBack: "Am letzten Kontrollpunkt fortsetzen",
  lostPlace: "Die Geschichte wurde geändert und geht am letzten Kontrollpunkt weiter.",
  reworded: "Die Geschichte wurde geändert. Deine Wahl lautet jetzt:",
  unreadable: "Dein Spielstand ist nicht lesbar. Er bleibt erhalten, und ein neues Spiel beginnt.",
  unsaved: "Dieser Browser sichert deinen Fortschritt nicht: Der Speicher ist voll oder gesperrt.",
};

const SPANISH: Words = {
  locale: "es",
  controls: "Controles",
  undo: "Deshacer",
  restart: "Reiniciar",
  language: "Idioma",
  dark: "Tema oscuro",
  choices: "Opciones",
  chosen: "Elegiste:",
  proceed: "Continuar",
  skip: "Saltar la pausa",
  working: "Un momento…",
  end: "Fin",
  confirm: "¿Empezar desde el principio? Perderás tu progreso.",
  cancel: "Cancelar",
  dismiss: "Cerrar",
  earlier: "No se muestran las líneas anteriores.",
  fault: "Se ha producido un error en la historia",
  fallBack: "Seguir desde el último punto de control",
  lostPlace: "La historia ha cambiado y continúa desde tu último punto de control.",
  reworded: "La historia ha cambiado. Lo que elegiste ahora dice:",
  unreadable: "No se puede leer tu partida guardada. Sigue intacta, y empieza una partida nueva.",
  unsaved: "Este navegador no guarda tu progreso: el almacenamiento está lleno o desactivado.",
};

export function wordsFor(locale: string): Words {
  const [language] = locale.split("-");
  return [FRENCH, GERMAN, SPANISH].find((words) => words.locale === language) ?? ENGLISH;
}
