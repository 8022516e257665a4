import { HttpClient } from 'aurelia-fetch-client';

export class Notes {
  static inject() {
    return [HttpClient];
  }

  constructor(http) {
    this.http = http;
  }

  save() {
    const body = new FormData();
    body.set('note', this.note);
    return this.http.fetch('/notes', { method: 'POST', body }).then(({ status }) => {
      this.status = status;
    });
  }
}
