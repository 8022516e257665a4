export class Home {}
