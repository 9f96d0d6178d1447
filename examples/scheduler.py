"""A toy short-term scheduler: reports the level, then runs whenever the price beats the water value.

    AMQP_URL=amqp://USER:PASSWORD@HOST/VHOST python3 scheduler.py CASE RESERVOIR LEVEL_HM3 MWH_PER_HM3 PRICE...
"""
import json
import os
import sys
import uuid
from datetime import datetime, timezone

import pika

case, reservoir = sys.argv[1:3]
level, mwh_per_hm3, *prices = map(float, sys.argv[3:])
channel = pika.BlockingConnection(pika.URLParameters(os.environ["AMQP_URL"])).channel()

# A durable queue of our own keeps the plans that are published while we are away.
queue = f"scheduler.{case}"
channel.queue_declare(queue, durable=True)
channel.queue_bind(queue, "hydro.reservoir-targets", routing_key=case)

channel.confirm_delivery()
measurement = {
    "id": str(uuid.uuid4()),
    "case": case,
    "reservoir": reservoir,
    "time": datetime.now(timezone.utc).isoformat(),
    "unit": "hm3",
    "value": level,
}
persistent = pika.BasicProperties(delivery_mode=2)
# Without mandatory the broker would confirm a message that reaches no queue. With it, pika raises UnroutableError.
channel.basic_publish("hydro.reservoir-level", "", json.dumps(measurement), persistent, mandatory=True)

last_sequence = 0
for delivery, _, body in channel.consume(queue):
    plan = json.loads(body)
    valid_until = datetime.fromisoformat(plan["validUntil"].replace("Z", "+00:00"))
    # A message may come twice, or after its time.
    if plan["sequence"] > last_sequence and valid_until > datetime.now(timezone.utc):
        last_sequence = plan["sequence"]
        lake = next(course for course in plan["reservoirs"] if course["name"] == reservoir)
        threshold = lake["targets"][0]["waterValue"] / mwh_per_hm3
        schedule = ", ".join("run" if price > threshold else "stop" for price in prices)
        print(f"plan {last_sequence}: water is worth {threshold:.2f} per MWh; {schedule}", flush=True)
    channel.basic_ack(delivery.delivery_tag)
