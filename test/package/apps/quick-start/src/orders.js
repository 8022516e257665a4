import { HttpClient } from 'aurelia-fetch-client';

export class Orders {
  static inject = [HttpClient];

  constructor(http) {
    this.http = http;
  }

  async activate() {
    this.orders = await (await this.http.fetch('/api/orders')).json();
  }
}
