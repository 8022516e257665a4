export interface Film {
  id: string;
  title: string;
  year: number;
  director: string;
  genre: 'Animation' | 'Comedy' | 'Drama' | 'Science fiction' | 'Thriller';
}

const LIST: [title: string, year: number, director: string, genre: Film['genre']][] = [
  ['2001: A Space Odyssey', 1968, 'Stanley Kubrick', 'Science fiction'],
  ['Alien', 1979, 'Ridley Scott', 'Science fiction'],
  ['Amélie', 2001, 'Jean-Pierre Jeunet', 'Comedy'],
  ['The Apartment', 1960, 'Billy Wilder', 'Comedy'],
  ['Arrival', 2016, 'Denis Villeneuve', 'Science fiction'],
  ['Bicycle Thieves', 1948, 'Vittorio De Sica', 'Drama'],
  ['Cléo from 5 to 7', 1962, 'Agnès Varda', 'Drama'],
  ['The Conversation', 1974, 'Francis Ford Coppola', 'Thriller'],
  ['Fantastic Planet', 1973, 'René Laloux', 'Animation'],
  ['In the Mood for Love', 2000, 'Wong Kar-wai', 'Drama'],
  ['The Iron Giant', 1999, 'Brad Bird', 'Animation'],
  ['Lady Bird', 2017, 'Greta Gerwig', 'Comedy'],
  ['Metropolis', 1927, 'Fritz Lang', 'Science fiction'],
  ['Moonlight', 2016, 'Barry Jenkins', 'Drama'],
  ['My Neighbor Totoro', 1988, 'Hayao Miyazaki', 'Animation'],
  ['Parasite', 2019, 'Bong Joon Ho', 'Thriller'],
  ['The Piano', 1993, 'Jane Campion', 'Drama'],
  ['Playtime', 1967, 'Jacques Tati', 'Comedy'],
  ['Rear Window', 1954, 'Alfred Hitchcock', 'Thriller'],
  ['Some Like It Hot', 1959, 'Billy Wilder', 'Comedy'],
  ['Spirited Away', 2001, 'Hayao Miyazaki', 'Animation'],
  ['The Third Man', 1949, 'Carol Reed', 'Thriller'],
  ['Tokyo Story', 1953, 'Yasujirō Ozu', 'Drama'],
  ['Vertigo', 1958, 'Alfred Hitchcock', 'Thriller'],
];

export const FILMS: Film[] = LIST.map(([title, year, director, genre]) => ({
  id: `${title} (${year})`,
  title,
  year,
  director,
  genre,
}));

const withoutAccents = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{Diacritic}/gu, '')
    .toLowerCase();

/** The films that every word of the query is found in. */
export function searchFilms(query: string): Film[] {
  const words = withoutAccents(query).split(/\s+/);
  return FILMS.filter(({ title, year, director, genre }) => {
    const text = withoutAccents(`${title} ${year} ${director} ${genre}`);
    return words.every((word) => text.includes(word));
  });
}
