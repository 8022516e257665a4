import { valueConverter } from 'aurelia-framework';

@valueConverter('money')
export class Money {
  toView(cents = 0): string {
    return (cents / 100).toLocaleString('en-US', {
      style: 'currency',
      currency: 'USD',
      minimumFractionDigits: cents % 100 ? 2 : 0,
    });
  }
}

@valueConverter('duration')
export class Duration {
  toView(seconds: number): string {
    return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
  }
}

@valueConverter('clock')
export class Clock {
  toView(time: number): string {
    return new Date(time).toLocaleTimeString('en-GB');
  }
}

@valueConverter('dateTime')
export class DateTime {
  toView(time: string): string {
    return new Date(time).toLocaleString(undefined, {
      month: 'short',
      day: 'numeric',
      hour: 'numeric',
      minute: '2-digit',
    });
  }
}
